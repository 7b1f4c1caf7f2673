package jsonfile

import (
	"bytes"
	"encoding/json"
)

// Line writes a value that always has a JSON form on one line, without a line break.
func Line[T any](value T) json.RawMessage {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false) // people read these files, and patterns are full of < and >
	_ = encoder.Encode(value)
	return bytes.TrimSpace(data.Bytes())
}
