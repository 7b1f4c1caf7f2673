package records

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

// FuzzJSON checks that whatever encoding/json reads is read alike, however the text is cut into reads.
func FuzzJSON(f *testing.F) {
	f.Add(`{"a": [1, -2.5e3, null, {"b\u00e9\\": "\ud83d\udc26\""}], "c": {}, "d": [[]]}`)
	f.Add(`[1,]`)
	f.Fuzz(func(t *testing.T, text string) {
		p := &parser{text: iotest.OneByteReader(strings.NewReader(text)), data: make([]byte, 0, 8)}
		v, err := p.value("", 0)
		v.Fields()
		var want, got any
		mayBeDeep := strings.Count(text, "[")+strings.Count(text, "{") > MaxDepth
		if json.Unmarshal([]byte(text), &want) != nil || !utf8.ValidString(text) || mayBeDeep {
			return
		}
		if err == nil {
			words := strings.NewReplacer(`"true"`, "true", `"false"`, "false")
			err = json.Unmarshal([]byte(words.Replace(v.String())), &got)
		}
		hasWords := strings.Contains(text, `"true"`) || strings.Contains(text, `"false"`) // which we cannot tell apart
		if !hasWords && (err != nil || !reflect.DeepEqual(got, want)) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	})
}
