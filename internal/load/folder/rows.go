package folder

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/lang/valuetext"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// A row is the current line of a type's file.
type row struct {
	faults     *FaultsError
	file       string
	line       int
	cells      []string
	properties []schema.Property
	leaves     []leaf
	names      []string // the columns that are not properties, then the leaves
	places     []int    // beside names: where each is in the file, or -1
	flawed     bool     // whether any line could not be divided into cells
	isTotal    bool     // whether the last row looks like one
}

func (r *row) fault(column, problem string) { r.faults.add(Fault{r.file, r.line, column, problem}) }

func (r *row) at(name int) string {
	if name < 0 || r.places[name] < 0 {
		return ""
	}
	return r.cells[r.places[name]]
}

func (r *row) cell(column string) string { return r.at(slices.Index(r.names, column)) }

// values parses the properties. One that is faulty is reported and left null.
func (r *row) values() []schema.Value {
	values := make([]schema.Value, len(r.leaves))
	for i, l := range r.leaves {
		if v, err := valuetext.Parse(l.dataType, plainInt(l.dataType, r.at(len(r.names)-len(r.leaves)+i))); err != nil {
			r.fault(l.name, err.Error())
		} else {
			values[i] = v
		}
	}
	values, _ = assemble(r.properties, values)
	return values
}

// plainInt drops the ".0" that data tools add to a column of whole numbers with gaps in it.
func plainInt(t *schema.Type, text string) string {
	if whole, fraction, _ := strings.Cut(text, "."); t.Kind == schema.Int && whole != "" && fraction == "0" {
		return whole
	}
	return text
}

func alike(a, b string) bool {
	squeeze := strings.NewReplacer(" ", "", "_", "").Replace
	return strings.EqualFold(squeeze(a), squeeze(b))
}

// readHeader finds the columns. Where a property is itself called id, from or to, it is the second of that name.
func (r *row) readHeader(header, required []string) (usable bool) {
	r.places = slices.Repeat([]int{-1}, len(r.names))
	for _, same := range []func(a, b string) bool{equal, alike} {
		for i, name := range r.names {
			for place, title := range header {
				if r.places[i] < 0 && same(title, name) && !slices.Contains(r.places, place) {
					r.places[i] = place
				}
			}
		}
	}
	for place, title := range header {
		switch {
		case slices.Contains(r.places, place), title == "":
		case slices.Contains(r.names, title):
			r.fault(title, "an earlier column has the same name")
		default:
			r.fault(title, "the schema has no such property"+nearmatch.Hint(title, r.names))
		}
	}
	for i, name := range required {
		if r.places[i] < 0 {
			read := quote(strings.Join(header, " | "))
			r.fault("", fmt.Sprintf("there is no column %s; the header reads %s", name, read))
			return false
		}
	}
	return true
}

// eachRow visits the sound rows of a type's file, and reports whether that was all of them.
func (r *reader) eachRow(typeName string, required, optional []string, properties []schema.Property,
	visit func(*row),
) (whole bool) {
	if r.files[typeName] == "" {
		return true
	}
	leaves := leavesOf("", properties)
	current := &row{
		faults: &r.faults, file: filepath.Join(r.dir, r.files[typeName]),
		properties: properties, leaves: leaves, names: slices.Concat(required, optional, leafNames(leaves)),
	}
	whole = current.scan(required, visit)
	if current.isTotal {
		const note = "The last row of %s looks like a total, and is loaded like any other."
		r.notes = append(r.notes, fmt.Sprintf(note, r.files[typeName]))
	}
	for i := len(current.names) - len(leaves); i < len(current.places); i++ {
		if current.places[i] < 0 {
			const note = "%s has no column %s, so it is null throughout."
			r.notes = append(r.notes, fmt.Sprintf(note, r.files[typeName], current.names[i]))
		}
	}
	return whole
}
