package sources

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/cases/casefile"
	"striate/internal/files/jsonfile"
	"striate/internal/load"
	"striate/internal/load/mapping"
)

const (
	version = 1

	// choicesFile holds the choices about tables and joins that were made in the app.
	choicesFile = "case" + mapping.Suffix
)

// manifest has paths from the case's folder, so that a case can be moved with its data.
type manifest struct {
	casefile.Versioned
	Sources     []string         `json:"sources"`
	Mapping     string           `json:"mapping,omitempty"`
	DateOrder   load.DateOrder   `json:"dateOrder,omitempty"`
	DecimalMark load.DecimalMark `json:"decimal,omitempty"`
	Encoding    string           `json:"encoding,omitempty"`
	SeparateIDs bool             `json:"separateIds,omitempty"`
	Rejects     string           `json:"rejects,omitempty"`
}

// Of returns the sources of a case.
func Of(folder casefile.Folder) (Sources, error) {
	if !casefile.Is(folder.Dir) {
		return Sources{}, fmt.Errorf("%s is not a case: it has no %s", folder.Dir, casefile.Manifest)
	}
	data, err := folder.ReadFile(casefile.Manifest)
	if err != nil {
		return Sources{}, err
	}
	m, err := decode(data)
	if err != nil {
		return Sources{}, casefile.Fault(casefile.Manifest, err)
	}
	s := Sources{Options: load.Options{
		MappingFile: resolve(folder, m.Mapping), DateOrder: m.DateOrder, DecimalMark: m.DecimalMark,
		Encoding: m.Encoding, SeparateIDs: m.SeparateIDs, RejectsFile: resolve(folder, m.Rejects),
	}}
	for _, path := range m.Sources {
		s.Paths = append(s.Paths, resolve(folder, path))
	}
	choices, err := mapping.Read(folder.Path(choicesFile))
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	if err != nil {
		return Sources{}, err
	}
	choices.Answers = choices.Answers.ReadFrom(folder.Path(choicesFile))
	s.Options.Mapping = choices
	return s, nil
}

func decode(data []byte) (m manifest, err error) {
	if err := jsonfile.Decode(data, &m.Versioned); err != nil {
		return m, err
	}
	if err := m.Check(version); err != nil {
		return m, err
	}
	err = jsonfile.DecodeStrictly(data, &m)
	if err == nil && m.DateOrder != "" {
		err = m.DateOrder.Set(string(m.DateOrder))
	}
	if err == nil && m.DecimalMark != "" {
		err = m.DecimalMark.Set(string(m.DecimalMark))
	}
	if err == nil && (m.Sources == nil || slices.Contains(m.Sources, "")) {
		err = errors.New(`"sources" must list the paths of the data, or be [] for the demo`)
	}
	return m, err
}

// KeepIn makes these the sources of a case.
func (s Sources) KeepIn(ctx context.Context, folder casefile.Folder) error {
	if err := s.checkKeepable(folder); err != nil {
		return err
	}
	unlock, err := folder.Lock(ctx, "sources")
	if err != nil {
		return err
	}
	defer unlock()
	o := s.Options
	m := manifest{
		Versioned: casefile.Versioned{Version: version}, Sources: []string{}, Mapping: relative(folder, o.MappingFile),
		DateOrder: o.DateOrder, DecimalMark: o.DecimalMark, Encoding: o.Encoding, SeparateIDs: o.SeparateIDs,
		Rejects: relative(folder, o.RejectsFile),
	}
	for _, path := range s.Paths {
		m.Sources = append(m.Sources, relative(folder, path))
	}
	if err := s.keepChoices(folder); err != nil {
		return err
	}
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return folder.WriteFile(casefile.Manifest, append(data, '\n'))
}

func (s Sources) keepChoices(folder casefile.Folder) error {
	if s.Options.Mapping == nil && len(s.Options.Answers) == 0 {
		if err := os.Remove(folder.Path(choicesFile)); !errors.Is(err, fs.ErrNotExist) {
			return casefile.Fault(choicesFile, err)
		}
		return nil
	}
	choices := (&mapping.Mapping{Answers: s.Options.Answers}).Merge(s.Options.Mapping)
	choices.Answers = choices.Answers.SavedIn(folder.Path(choicesFile))
	return folder.WriteFile(choicesFile, choices.Encode())
}

// isAddress tells a server from a path.
func isAddress(source string) bool { return strings.Contains(source, "://") }

// holdsSecret errs on the side of yes for an address that it cannot read.
func holdsSecret(source string) bool {
	if !isAddress(source) {
		return false
	}
	address, err := url.Parse(source)
	if err != nil {
		return true
	}
	_, hasPassword := address.User.Password()
	return hasPassword || address.RawQuery != "" && address.RawQuery != "tls=true"
}

func relative(folder casefile.Folder, path string) string {
	if path == "" || isAddress(path) {
		return path
	}
	path = mapping.Absolute(path)
	from, err := filepath.Rel(physical(folder.Dir), filepath.Join(physical(filepath.Dir(path)), filepath.Base(path)))
	// Data that is far from the case does not move with it.
	if err != nil || strings.HasPrefix(filepath.ToSlash(from), "../../../") {
		return filepath.ToSlash(path)
	}
	return filepath.ToSlash(from)
}

// resolve prefers a short path from the working folder, since errors and origins show it.
func resolve(folder casefile.Folder, path string) string {
	if path == "" || isAddress(path) {
		return path
	}
	if path = filepath.FromSlash(path); filepath.IsAbs(path) {
		return path
	}
	path = filepath.Join(physical(folder.Dir), path)
	if near, err := filepath.Rel(physical("."), path); err == nil && filepath.IsLocal(near) {
		return near
	}
	return path
}

// physical follows links, since .. from a link leads somewhere else than it seems to.
func physical(dir string) string {
	dir = mapping.Absolute(dir)
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		return resolved
	}
	return dir
}
