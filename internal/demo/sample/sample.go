// Package sample holds the made-up files of a small inquiry into a harbour's contracts, for learning to work a case.
package sample

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// The folders that Write makes.
const (
	First = "week1"
	Later = "week2" // three payments have come, and one has been reversed
)

//go:embed week1 week2
var files embed.FS

// Write puts the files in a folder, and replaces none.
func Write(dir string) error {
	err := os.CopyFS(dir, files)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s has the sample already", dir)
	}
	return err
}
