package casefile

import (
	"context"
	"errors"
	"os"
	"path"
	"strings"
)

// Runs is the folder of past runs. They can be large, and so are not among the Files.
const Runs = "runs"

// CheckUnused refuses a folder that holds anything but what a case leaves on a machine, which a new case could
// overwrite or be mixed up with.
func (f Folder) CheckUnused() error {
	entries, err := os.ReadDir(f.Dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return Fault("folder", err)
	}
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			return Fault("folder", errors.New("it is not empty"))
		}
	}
	return nil
}

// CopyTo copies the things and the past runs to a folder that is unused. It leaves out the manifest.
func (f Folder) CopyTo(ctx context.Context, to Folder) error {
	files, err := f.Read()
	if err == nil {
		err = to.CheckUnused()
	}
	if err != nil || files.Empty() {
		return err
	}
	_, err = to.Update(ctx, func(d *Draft) error {
		d.Files = files
		return nil
	})
	runs, _ := os.ReadDir(f.Path(Runs)) // there may be none
	for _, entry := range runs {
		if file := path.Join(Runs, entry.Name()); err == nil && !strings.HasPrefix(entry.Name(), ".") {
			err = f.copyFile(file, to)
		}
	}
	return err
}

func (f Folder) copyFile(file string, to Folder) error {
	data, err := f.ReadFile(file)
	if err != nil {
		return err
	}
	return to.WriteFile(file, data)
}
