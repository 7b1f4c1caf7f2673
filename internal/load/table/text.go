package table

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"striate/internal/files/textfile"
)

// Text is a text file whose start has been read.
type Text struct {
	File     *File
	Head     []byte // as UTF-8
	Declared bool   // the file names its code page, so nothing is guessed

	codePage *textfile.Encoding
	start    textfile.Encoding                 // as the start shows it
	found    atomic.Pointer[textfile.Encoding] // as the whole shows it, if that was needed
	encoding func() (textfile.Encoding, error)
}

// ErrNotText is wrapped by the error for a binary file.
var ErrNotText = errors.New("not text, so not a table")

const (
	headSize  = 128 << 10
	strayNULs = 8 // that even a short table may have
)

// Text reads a file's start. The code page, if there is one, is for text that is not Unicode.
func (f *File) Text(codePage *textfile.Encoding) (*Text, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	head, ended, err := readMore(r, nil, headSize)
	if err != nil {
		return nil, f.Wrap(err)
	}
	t := &Text{File: f, codePage: codePage}
	detect := func(r io.Reader) (textfile.Encoding, error) {
		found, err := textfile.Detect(r)
		if t.codePage != nil && !isUnicode(found) {
			found = *t.codePage
		}
		return found, err
	}
	whole := head
	if last := bytes.LastIndexFunc(head, func(r rune) bool { return r < utf8.RuneSelf }); !ended {
		whole = head[:last+1] // half a character would look like a code page
	}
	t.start, _ = detect(bytes.NewReader(whole)) // memory cannot fail to be read
	t.Head, _ = io.ReadAll(t.start.Reader(bytes.NewReader(head)))
	t.encoding = sync.OnceValues(func() (textfile.Encoding, error) {
		r, err := f.Open()
		if err != nil {
			return textfile.Encoding{}, err
		}
		defer func() { _ = r.Close() }()
		found, err := detect(r)
		t.found.Store(&found)
		return found, err
	})
	return t, nil
}

// Declare gives the code page that the file names for itself. It must come before Open, and yields to the user's.
func (t *Text) Declare(codePage string) error {
	t.Declared = true
	if t.codePage != nil {
		return nil
	}
	found, err := textfile.Lookup(codePage)
	t.codePage = &found
	return err
}

func isUnicode(e textfile.Encoding) bool {
	return strings.HasPrefix(e.String(), "utf-") && !strings.Contains(e.String(), "+")
}

// Encoding names the encoding of what has been read, and says whether it is Unicode, which leaves no doubt.
func (t *Text) Encoding() (name string, certain bool) {
	found := *cmp.Or(t.found.Load(), &t.start)
	return found.String(), isUnicode(found)
}

// Open returns the whole text as UTF-8, with lines that end in \n.
func (t *Text) Open() (io.ReadCloser, error) {
	encoding, err := t.encoding()
	if err != nil {
		return nil, t.File.Wrap(err)
	}
	return t.openAs(encoding)
}

func (t *Text) openAs(encoding textfile.Encoding) (io.ReadCloser, error) {
	r, err := t.File.Open()
	if err != nil {
		return nil, err
	}
	return readCloser{&newlines{text: encoding.Reader(r)}, r}, nil
}

// Table reads the text as a delimited table. It is nil if there are no rows.
func (t *Text) Table(recognise Recogniser) (*Table, error) {
	head, err := t.firstLines()
	if err != nil {
		return nil, err
	}
	if bytes.Count(head, []byte{0}) > len(head)/100+strayNULs {
		return nil, t.File.Wrap(ErrNotText)
	}
	table := &Table{File: t.File}
	if !sniff(head, recognise).describe(table) {
		return nil, nil
	}
	if len(table.Header) > MaxColumns {
		return nil, TooManyColumns(t.File.Name, table.HeaderLine)
	}
	table.open = func() (source, error) {
		r, err := t.openAs(t.start)
		return &blocks{ReadCloser: r, table: table, line: 1, mend: t.mend}, err
	}
	return table, nil
}

// firstLines returns some whole lines: more than Head if the lines are long.
func (t *Text) firstLines() ([]byte, error) {
	r, err := t.openAs(t.start)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	var head []byte
	for len(head) <= MaxLine {
		var ended bool
		head, ended, err = readMore(r, head, max(headSize, len(head)))
		if err != nil {
			return nil, t.File.Wrap(err)
		}
		if ended {
			return t.mend(head)
		}
		if whole := head[:bytes.LastIndexByte(head, '\n')+1]; len(bytes.TrimSpace(whole)) > 0 {
			return t.mend(whole)
		}
	}
	return nil, LineTooLong(t.File.Name, 1)
}

// mend converts lines from a file whose start looked like UTF-8. Only such a file is read twice.
func (t *Text) mend(lines []byte) ([]byte, error) {
	if utf8.Valid(lines) {
		return lines, nil
	}
	encoding, err := t.encoding()
	if err != nil {
		return nil, t.File.Wrap(err)
	}
	return io.ReadAll(encoding.Reader(bytes.NewReader(lines)))
}
