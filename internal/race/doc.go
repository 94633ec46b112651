// Package race shows the race detector the memory that assembly touches.
package race
