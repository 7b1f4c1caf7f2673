package v1json_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"striate/internal/lang/ast"
	"striate/internal/testkit"
	"striate/internal/testkit/notation"
	"striate/pattern/internal/v1json"
)

// The sample holds every kind of element and every key. Later releases must still read it.
const sampleFile = "testdata/every-element.json"

func sample(tb testing.TB) []byte {
	tb.Helper()
	data, err := os.ReadFile(sampleFile)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func read(t *testing.T, data []byte) *ast.Pattern {
	t.Helper()
	p, err := v1json.Read(data)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func elements(text string) []byte { return []byte(`{"elements": [` + text + `]}`) }

const sampleText = "start[M1 per ⟨1⟩ top -2 A by B*C + D*E] (~A:1#p1 \"Ada\") " +
	"O range1..2[A1{1} per left of right ≥ 2](" +
	"-owns->[ge1({2: a ?> 1} | {3: b is null}); A3{4} per both,${2},⟪1⟫ sum a; R1 bottom 1 by a] @1 (B not 2,⟨1⟩) | " +
	"XN <-(in 3,⟪1⟫ as 2)- @1 | " +
	"path(≤ 4; shortest; rels 1> = 1; entities 2; other; row = 1: S..T (S:Person) -1- (T))" +
	"[A2{5}; M2 top 1 left; M3 top 1 right by ${5}] " +
	"(C as 1) {6: name}) where A≠B, B<C, A≤C"

func TestTheStoredSampleReadsAndWritesUnchanged(t *testing.T) {
	p := read(t, sample(t))
	if got := notation.Format(p); got != sampleText {
		t.Errorf("read as %s", got)
	}
	if got := v1json.Write(p); !bytes.Equal(got, sample(t)) {
		t.Errorf("written as %s", got)
	}
	for _, kind := range ast.Kinds {
		if !bytes.Contains(sample(t), []byte(`"type": "`+kind+`"`)) {
			t.Errorf("the sample has no %s", kind)
		}
	}
}

func TestOtherSpellingsAreRead(t *testing.T) {
	for _, c := range []struct{ given, want string }{
		{
			`{"eNum": 1, "type": "ETyped", "eTag": "A", "eType": 2}`,
			`{"elNum": 1, "type": "Typed", "eTag": "A", "eType": 2}`,
		},
		{
			`{"elNum": 1, "type": "EConcrete", "eID": 12345678901234567890}`,
			`{"elNum": 1, "type": "Concrete", "eID": "12345678901234567890"}`,
		},
		{
			`{"elNum": 1, "type": "Rel", "dir": "R", "next": [2.0]}`,
			`{"elNum": 1, "type": "Rel", "dir": "O", "next": 2}`,
		},
		{
			`{"elNum": 1, "type": "Rel", "dir": "L", "chained": null}`,
			`{"elNum": 1, "type": "Rel", "dir": "I"}`,
		},
		{
			`{"elNum": 1, "type": "M2", "els": {"eTags": [["<", "B"]]}}`,
			`{"elNum": 1, "type": "M2", "els": {"eTags": ["<", "B"]}}`,
		},
		{`{"elNum": 1, "type": "R1", "EAtag": 1}`, `{"elNum": 1, "type": "R1"}`},
		{
			`{"elNum": 1, "type": "Path", "rTypes": ["knows"]}`,
			`{"elNum": 1, "type": "Path", "rTypes": [{"rType": "knows"}]}`,
		},
	} {
		if got, want := read(t, elements(c.given)), read(t, elements(c.want)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s was read as %s", c.given, v1json.Write(got))
		}
	}
}

func TestEveryEncodingGivesTheSamePattern(t *testing.T) {
	text := "\ufeff" + strings.ReplaceAll(string(sample(t)), "\n", "\r\n")
	files := [][]byte{[]byte(text)}
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		var wide []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			wide = order.AppendUint16(wide, unit)
		}
		files = append(files, wide)
	}
	for _, file := range files {
		if !reflect.DeepEqual(read(t, file), read(t, sample(t))) {
			t.Errorf("the file that starts % x differs", file[:4])
		}
	}
}

func TestUnknownKeysSurviveALoadAndSave(t *testing.T) {
	p := read(t, []byte(`{"mine": {"a": [1e400]}, "elements": [
		{"elNum": 1, "type": "Wormhole", "depth": 12345678901234567890},
		{"elNum": 2, "type": "A2", "per": {"etags": ["A"]}, "con": {"op": "=", "why": "<b>"}}]}`))
	for _, want := range []string{
		`1e400`, `"Wormhole"`, `"depth": 12345678901234567890`, `"etags": ["A"]`, `"why": "<b>"`,
	} {
		if written := v1json.Write(p.Clone()); !bytes.Contains(written, []byte(want)) {
			t.Errorf("no %s in %s", want, written)
		}
	}
	if got := p.Element(2).UnknownKeys(); !reflect.DeepEqual(got, []string{"etags", "why"}) {
		t.Errorf("unknown keys: %q", got)
	}
}

func TestWrittenPatternsCannotSteerATerminal(t *testing.T) {
	p := read(t, []byte("{\"name\": \"a\u009b2J\", \"x\": [\"\u202e\u007f\"], \"elements\": []}"))
	written := v1json.Write(p)
	if bytes.ContainsAny(written, "\u009b\u202e\u007f") || !reflect.DeepEqual(p, read(t, written)) {
		t.Errorf("%q", written)
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{" ", "the file is empty"},
		{"{\n  \"é\": ,\n}", "line 2, column 8: not valid JSON"},
		{`[1]`, "a pattern must be a JSON object, not [1]"},
		{`{"entityTypes": []}`, `it has no "elements"`},
		{`{"elements": [{"type": ""}]}`, `item 1 of "elements" has no "elNum"`},
		{`{"elements": [{"elNum": 1, "next": 2, "next": 3}]}`, `has the key "next" twice`},
		{
			`{"elements": [{"elNum": 4, "con": {"null": 1}}]}`,
			`element 4: "null" of "con" must be true or false, not 1`,
		},
		{
			`{"elements": [{"elNum": 4, "next": 1.5}, {"elNum": 5, "next": "x"}]}`,
			"not 1.5\nelement 5: \"next\" must be a whole number",
		},
		{
			`{"elements": [{"elNum": 4, "type": "Quant", "qType": "gt"}]}`,
			`element 4: "qVal" is missing`,
		},
		{`{"elements": [], "nonidentical": [["A"]]}`, `item 1 of "nonidentical" must be a pair`},
		{
			`{"elements": [], "order": [` + strings.Repeat("[],", ast.MaxItems) + `[]]}`,
			`"order" has 5001 items; the limit is 5000`,
		},
		{strings.Repeat("[", 65), "nested more than 64 deep"},
		{strings.Repeat(" ", ast.MaxBytes+1), "larger than 16 MiB"},
		{string(elements(strings.Repeat("{},", ast.MaxElements) + "{}")), "the limit is 1000"},
	} {
		if _, err := v1json.Read([]byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60s: got %v, want %s", c.text, err, c.want)
		}
	}
}

// scribble overwrites all that can be reached from v.
func scribble(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			scribble(v.Elem())
		}
	case reflect.Struct:
		for i := range v.NumField() {
			scribble(v.Field(i))
		}
	case reflect.Slice:
		for i := range v.Len() {
			scribble(v.Index(i))
		}
	case reflect.Map:
		for _, item := range v.Seq2() {
			scribble(item)
		}
		v.Clear()
	default:
		v.SetZero()
	}
}

func TestACloneSharesNothing(t *testing.T) {
	p := read(t, sample(t))
	clone := p.Clone()
	if !reflect.DeepEqual(p, clone) {
		t.Error("the clone differs")
	}
	scribble(reflect.ValueOf(clone))
	if !bytes.Equal(v1json.Write(p), sample(t)) {
		t.Errorf("the original became %s", v1json.Write(p))
	}
}

func TestTheAuthorsPatternsSurviveALoadAndSave(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testkit.Shared(t), "*", "patterns", "*.json"))
	if len(files) == 0 {
		t.Fatal("no patterns")
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		p, err := v1json.Read(data)
		if isResult := filepath.Base(file) == "A001.json"; isResult != (err != nil) {
			t.Errorf("%s: %v", file, err)
		} else if !isResult && !reflect.DeepEqual(p, read(t, v1json.Write(p))) {
			t.Errorf("%s changed", file)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample(f))
	f.Add(elements(`{"eNum": 1, "type": "ETyped", "eType": "x", "con": {"a": [{}]}, "next": [1, 2]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := v1json.Read(data); err == nil && !reflect.DeepEqual(p, read(t, v1json.Write(p))) {
			t.Errorf("changed by a save: %s", v1json.Write(p))
		}
	})
}
