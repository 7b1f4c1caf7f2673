package sources

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/cases/casefile"
	"striate/internal/load/mapping"
)

// NewCase makes a case of these sources in an unused folder, with all that another folder has kept, if one is given.
// The manifest comes last, so that a case is never found half made.
func (s Sources) NewCase(ctx context.Context, folder casefile.Folder, from *casefile.Folder) error {
	if err := s.CheckNewCase(folder); err != nil {
		return err
	}
	if from != nil {
		if err := from.CopyTo(ctx, folder); err != nil {
			return err
		}
	}
	return s.KeepIn(ctx, folder)
}

// CheckNewCase says why NewCase would refuse, or is nil.
func (s Sources) CheckNewCase(folder casefile.Folder) error {
	if casefile.Is(folder.Dir) {
		return fmt.Errorf("%s is a case already", folder.Dir)
	}
	if err := folder.CheckUnused(); err != nil {
		return fmt.Errorf("%s: %w", folder.Dir, errors.Unwrap(err))
	}
	return s.checkKeepable(folder)
}

func (s Sources) checkKeepable(folder casefile.Folder) error {
	for _, path := range slices.Concat(s.Paths, []string{s.Options.MappingFile}) {
		info, err := os.Stat(path)
		switch {
		case holdsSecret(path):
			return errors.New("an address with a password or a query is not kept in a case, where others could read it")
		case path == "" || isAddress(path):
		case err != nil:
			return fmt.Errorf("%s: no such file or folder", path)
		case !info.IsDir() && !info.Mode().IsRegular():
			return fmt.Errorf("%s cannot be read a second time, so a case cannot have it as a source", path)
		case casefile.Is(path) || physical(path) == physical(folder.Dir):
			return fmt.Errorf("%s is a case, which cannot be the source of one", path)
		}
	}
	return nil
}

// Unnamed returns the folder, under a user's state directory, for work on these sources that has not been given one.
func (s Sources) Unnamed(stateDir string) casefile.Folder {
	var places []string
	for _, path := range s.Paths {
		if !isAddress(path) {
			path = physical(path)
		}
		places = append(places, path)
	}
	if places == nil && s.Options.MappingFile != "" {
		places = []string{mapping.Absolute(s.Options.MappingFile)}
	}
	slices.Sort(places)
	sum := sha256.Sum256([]byte(strings.Join(places, "\x00")))
	return casefile.Folder{Dir: filepath.Join(stateDir, "cases", hex.EncodeToString(sum[:16]))}
}
