// Package examples holds the patterns of this folder, which all run on the demo graph, for the app's browser.
package examples

import (
	"embed"
	"encoding/json"
	"fmt"

	"striate/internal/pattern"
)

//go:embed *.json
var files embed.FS

// Example is a pattern and the note that comes with it.
type Example struct {
	File    string
	Pattern *pattern.Pattern
	Notes   string
}

// All returns the examples, the simplest first.
func All() []Example {
	entries, _ := files.ReadDir(".") // the root of an embedded folder is always there
	examples := make([]Example, len(entries))
	for i, entry := range entries {
		example, err := read(entry.Name())
		if err != nil {
			panic(fmt.Sprintf("the built-in example %s is broken: %v", entry.Name(), err))
		}
		examples[i] = example
	}
	return examples
}

func read(name string) (Example, error) {
	data, err := files.ReadFile(name)
	if err != nil {
		return Example{}, err
	}
	p, err := pattern.Read(data)
	if err != nil {
		return Example{}, err
	}
	var ours struct{ Notes string }
	err = json.Unmarshal(p.Unknown["striate"], &ours)
	return Example{File: name, Pattern: p, Notes: ours.Notes}, err
}
