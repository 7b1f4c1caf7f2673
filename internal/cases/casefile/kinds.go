// Package casefile is the folder in which a case keeps its named things, each in a plain file of its own.
// It knows where they go and how to change them without losing another program's work, but not what they mean.
package casefile

import (
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Kind is a sort of thing that a case keeps.
type Kind struct {
	Noun   string // as in "there is no set suspects"
	folder string
	suffix string
}

// The kinds.
var (
	Questions = Kind{"question", "questions", ".json"}
	Sets      = Kind{"set", "sets", ".jsonl"}
	Measures  = Kind{"measure", "measures", ".jsonl"}
	Decisions = Kind{"list of decisions", "decisions", ".jsonl"}
	Lists     = Kind{"list", "lists", ".jsonl"}
	Notes     = Kind{"list of notes", "notes", ".jsonl"}
)

var kinds = []Kind{Questions, Sets, Measures, Decisions, Lists, Notes}

// Path returns where a thing is kept, from the case's folder and with slashes.
func (k Kind) Path(name string) string { return path.Join(k.folder, FileName(name)+k.suffix) }

// maxFileName leaves room for a suffix within the 255 bytes that file systems allow.
const maxFileName = 200

// CheckName says why a text cannot name a thing.
func CheckName(name string) error {
	switch {
	case name == "":
		return errors.New("give it a name")
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return errors.New("a name cannot hold control characters")
	case strings.TrimSpace(name) != name:
		return errors.New("a name cannot start or end with a space")
	case len(FileName(name)) > maxFileName:
		return errors.New("that name is too long")
	}
	return nil
}

// devices are the names that Windows keeps for itself, whatever follows a dot.
var devices = strings.Fields(`con prn aux nul com1 com2 com3 com4 com5 com6 com7 com8 com9
	lpt1 lpt2 lpt3 lpt4 lpt5 lpt6 lpt7 lpt8 lpt9`)

// FileName writes as %XX whatever some system does not allow in the name of a file, or would hide.
func FileName(name string) string {
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	var file strings.Builder
	for i, b := range []byte(name) {
		first, last := i == 0, i == len(name)-1
		if b < ' ' || strings.IndexByte(`%/\:*?"<>|`, b) >= 0 || b == '.' && (first || last) ||
			first && slices.Contains(devices, stem) {
			fmt.Fprintf(&file, "%%%02X", b)
		} else {
			file.WriteByte(b)
		}
	}
	return file.String()
}

// nameOf undoes FileName. A file that someone named by hand stands for itself.
func nameOf(file string) string {
	if name, err := url.PathUnescape(file); err == nil && FileName(name) == file {
		return name
	}
	return file
}

// alike reports whether some file system would take two names for one.
func alike(a, b string) bool { return strings.EqualFold(norm.NFC.String(a), norm.NFC.String(b)) }
