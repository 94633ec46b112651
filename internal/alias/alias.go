// Package alias knows the second names that the papers give their rules.
package alias

import "strings"

// Rule returns the project's name for a rule that a paper also calls by another:
// hSH for hSSH2, in any letter case. Any other name comes back as it is.
func Rule(name string) string {
	if strings.EqualFold(name, "hSSH2") {
		return "hSH"
	}
	return name
}
