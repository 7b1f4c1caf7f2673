package casefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"striate/internal/files/jsonfile"
)

// Versioned is embedded in the head of a file.
type Versioned struct {
	Version int `json:"version"`
}

// Check refuses a file that has no version, or a later one than this program reads.
func (v Versioned) Check(newest int) error {
	switch {
	case v.Version < 1:
		return errors.New(`it has no "version"`)
	case v.Version > newest:
		const newer = "it has version %d, and this Striate reads up to version %d: upgrade Striate to open it"
		return fmt.Errorf(newer, v.Version, newest)
	}
	return nil
}

// EncodeLines writes a head and then one item on each line, so that a change to one item is a change to one line.
// The head embeds Versioned.
func EncodeLines[Head, Item any](head Head, items []Item) []byte {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(head)
	for i := range items {
		_ = encoder.Encode(&items[i])
	}
	return data.Bytes()
}

// DecodeLines reads what EncodeLines wrote, up to a version. Its error names the file and the line.
// Of nil, which is a file that is not there, it returns no items.
func DecodeLines[Head, Item any](file string, data []byte, newest int) (head Head, items []Item, err error) {
	number, headed := 0, false
	for line := range bytes.Lines(bytes.TrimPrefix(data, []byte("\ufeff"))) {
		number++
		switch {
		case len(bytes.TrimSpace(line)) == 0:
		case headed:
			items = append(items, *new(Item))
			err = decodeLine(line, &items[len(items)-1])
		default:
			var v Versioned
			headed, err = true, decodeLine(line, &v)
			if err == nil {
				err = v.Check(newest)
			}
			if err == nil {
				err = decodeLine(line, &head)
			}
		}
		if err != nil {
			return head, nil, Fault(fmt.Sprintf("%s, line %d", file, number), err)
		}
	}
	if data != nil && !headed {
		return head, nil, Fault(file, errors.New("it is empty"))
	}
	return head, items, nil
}

// decodeLine takes the slow way, which words its errors for people, only for a line that the quick one refuses.
func decodeLine[T any](line []byte, into *T) error {
	if json.Unmarshal(line, into) == nil {
		return nil
	}
	err := jsonfile.Decode(bytes.TrimSpace(line), into)
	if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "line 1, "))
	}
	return nil
}

// When writes a time of a case for people. It is in UTC, so that colleagues in other places read the same.
func When(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 UTC") }
