package chart

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// CheckPath finds, before any long work, what would keep Save from writing path. It changes no file.
func CheckPath(path string) error {
	if err := checkName(path); err != nil {
		return err
	}
	dir := filepath.Dir(path)
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no directory %q for the picture", dir)
	}
	existing, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		return existing.Close()
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	probe, err := os.CreateTemp(dir, "")
	if err != nil {
		return fmt.Errorf("cannot write the picture into %q: %w", dir, errors.Unwrap(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func checkName(path string) error {
	if ext := extension(path); ext != ".svg" && ext != ".png" {
		return fmt.Errorf("the picture %q must end in .svg or .png", path)
	}
	return nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
