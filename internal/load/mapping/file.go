package mapping

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"striate/internal/files/atomicfile"
	"striate/internal/files/jsonfile"
	"striate/internal/files/textfile"
	"striate/internal/load/layout"
)

// Suffix ends the name of a mapping that lies beside its data.
const Suffix = ".mapping.json"

const (
	newestVersion = 2
	versionKey    = "striateMapping"
	maxBytes      = 4 << 20
)

type file struct {
	Version int `json:"striateMapping"`
	*Mapping
}

// Beside is where a file's mapping is found without being named.
func Beside(dataFile string) string {
	if dataFile == "" {
		return ""
	}
	return filepath.Join(filepath.Dir(dataFile), layout.WithoutExtensions(filepath.Base(dataFile))+Suffix)
}

// Is reports whether a source is a mapping file.
func Is(source string) bool {
	if !strings.EqualFold(filepath.Ext(source), ".json") {
		return false
	}
	data, err := textfile.ReadFile(source, maxBytes)
	return err == nil && bytes.Contains(data, []byte(`"`+versionKey+`"`))
}

// Read reads a mapping file.
func Read(path string) (*Mapping, error) {
	data, err := textfile.ReadFile(path, maxBytes)
	if err != nil {
		return nil, err
	}
	m, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func decode(data []byte) (*Mapping, error) {
	var head struct {
		Version int `json:"striateMapping"`
	}
	switch err := jsonfile.Decode(data, &head); {
	case err != nil:
		return nil, err
	case head.Version < 1:
		return nil, fmt.Errorf("not a mapping: it must be a JSON object with %q: %d", versionKey, 1)
	case head.Version > newestVersion:
		return nil, fmt.Errorf("the mapping has version %d, and this release reads up to %d; use a newer release",
			head.Version, newestVersion)
	}
	m := &Mapping{}
	if err := jsonfile.DecodeStrictly(data, &file{Mapping: m}); err != nil {
		// The path to a field names the embedded struct.
		return nil, errors.New(strings.Replace(err.Error(), ": Mapping.", ": ", 1))
	}
	return m, m.check()
}

func (m *Mapping) check() error {
	faults := []error{checkConventions(&m.DateOrder, &m.DecimalMark)}
	for _, path := range slices.Sorted(maps.Keys(m.Answers)) {
		answer := m.Answers[path]
		faults = append(faults, checkConventions(&answer.DateOrder, &answer.DecimalMark))
		m.Answers[path] = answer
	}
	for _, name := range slices.Sorted(maps.Keys(m.Types)) {
		_, err := TypeNamed(m.Types[name])
		faults = append(faults, err)
	}
	for _, t := range m.Tables {
		for i, c := range t.Columns {
			faults = append(faults, t.Columns[i].check())
			if c.Role != "" && c.Role.Unique() && t.Find(c.Role) != i {
				repeat := fmt.Errorf("column %q: another column already has the role %q", c.Column, c.Role)
				faults = append(faults, repeat)
			}
		}
	}
	for _, j := range m.Joins {
		faults = append(faults, j.Check())
	}
	return errors.Join(faults...)
}

func (c *Column) check() error {
	var faults []error
	wrong := func(problem string) { faults = append(faults, fmt.Errorf("column %q: %s", c.Column, problem)) }
	if c.DateOrder != "" {
		faults = append(faults, c.DateOrder.Set(string(c.DateOrder)))
	}
	_, err := TypeNamed(c.Type)
	faults = append(faults, err)
	if c.Role != "" && !slices.Contains(layout.Roles, c.Role) {
		wrong(fmt.Sprintf("the role %q is not one of %s", c.Role, layout.Roles))
	}
	if c.Role == layout.RoleTime != (c.Date != "") {
		wrong(`the role "time" and the field "date", which names the column with the date, go together`)
	}
	if c.Split != "" && c.Role != layout.RoleFrom && c.Role != layout.RoleTo {
		wrong(`"split" is only for the roles "from" and "to"`)
	}
	listed := slices.Concat(c.Outgoing, c.Incoming)
	switch sign := strings.Join(c.Outgoing, ""); {
	case len(listed) == 0:
	case c.Role == layout.RoleSignedAmount && (len(listed) > 1 || sign != "+" && sign != "-"):
		wrong(`a signed amount takes only "outgoing", as ["-"] or ["+"]`)
	case c.Role != layout.RoleSignedAmount && c.Role != layout.RoleInOut:
		wrong(`"outgoing" and "incoming" are only for the roles "in-out" and "signed-amount"`)
	}
	return errors.Join(faults...)
}

// version is the first that has all the mapping's choices, so that an older release can read what it can follow.
func (m *Mapping) version() int {
	newColumn := func(c Column) bool {
		return c.Split != "" || c.Role.Orients() ||
			c.Role == layout.RoleTime || c.Role == layout.RoleFromType || c.Role == layout.RoleToType
	}
	newTable := func(t Table) bool { return t.isForOneFile() || slices.ContainsFunc(t.Columns, newColumn) }
	if m.SeparateIDs || m.TrustIDs || len(m.Joins)+len(m.Mutual)+len(m.Answers) > 0 ||
		slices.ContainsFunc(m.Tables, newTable) {
		return 2
	}
	return 1
}

var (
	// A column or a join is an object in a list, and starts with one of these fields.
	smallObject = regexp.MustCompile(`(?s)\{\n +"(?:column|from)": .*?\n +\}`)
	lineBreak   = regexp.MustCompile(`\n *`)
)

// Encode writes the mapping as its file holds it, a column or a join to a line.
func (m *Mapping) Encode() []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(file{m.version(), m}) // it holds only strings, numbers and booleans
	return smallObject.ReplaceAllFunc(text.Bytes(), func(object []byte) []byte {
		return lineBreak.ReplaceAll(bytes.ReplaceAll(object, []byte(",\n"), []byte(", \n")), nil)
	})
}

// AddTo puts the choices in a mapping file, atomically. The file keeps its other choices, and one that is no
// mapping is left alone.
func (m *Mapping) AddTo(path string) error {
	saved, err := Read(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return atomicfile.WriteBytes(path, 0o644, m.Merge(saved).Encode())
}

// Files lists the files in a folder that the mapping names.
func (m *Mapping) Files(folder string) (files []string) {
	for _, entry := range m.Tables {
		name := filepath.Join(folder, entry.File)
		if found, _ := filepath.Glob(name); found == nil && entry.File != "" && !entry.Skip {
			files = append(files, name)
		} else if entry.File != "" {
			files = append(files, found...)
		}
	}
	return files
}
