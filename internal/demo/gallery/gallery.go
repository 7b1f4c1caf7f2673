// Package gallery reads the built-in example patterns, for the app's browser.
package gallery

import (
	"fmt"

	"striate/examples"
	"striate/internal/lang/ast"
	"striate/pattern"
)

// Example is a pattern and the note that comes with it.
type Example struct {
	File    string
	Pattern *ast.Pattern
	Notes   string
}

// All returns the examples, the simplest first.
func All() []Example {
	entries, _ := examples.Files.ReadDir(".") // the root of an embedded folder is always there
	all := make([]Example, len(entries))
	for i, entry := range entries {
		example, err := read(entry.Name())
		if err != nil {
			panic(fmt.Sprintf("the built-in example %s is broken: %v", entry.Name(), err))
		}
		all[i] = example
	}
	return all
}

func read(name string) (Example, error) {
	data, err := examples.Files.ReadFile(name)
	if err != nil {
		return Example{}, err
	}
	file, err := pattern.Decode(data)
	return Example{File: name, Pattern: ast.Of(file.Pattern), Notes: file.Notes}, err
}
