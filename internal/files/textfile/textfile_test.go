package textfile

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func encode(t *testing.T, name, text string) []byte {
	t.Helper()
	e, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	if e.encoding == nil {
		return []byte(text)
	}
	data, err := e.encoding.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEncodingsAreDetected(t *testing.T) {
	const sample = "id,name\r\n1,Zoë “Ås” €5\r\n"
	padding := strings.Repeat("x", chunkSize-1)
	for _, c := range [][2]string{
		{"utf-8", ""}, {"utf-8", "a"}, {"utf-8", sample}, {"utf-8", byteOrderMark + sample},
		{"utf-8", padding + "港" + padding},
		{"utf-16le", byteOrderMark + "港👍"}, {"utf-16be", byteOrderMark + sample}, {"utf-16le", sample},
		{"utf-16be", sample},
		{"utf-32le", byteOrderMark + sample}, {"utf-32be", byteOrderMark + sample},
		{"windows-1252", sample}, {"windows-1252", padding + padding + "é"}, {"windows-1252", "ação Größe"},
		{"windows-1251", "id,name\n1,Иван Петров\n"},
	} {
		data, want := encode(t, c[0], c[1]), strings.TrimPrefix(c[1], byteOrderMark)
		found, err := Detect(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		streamed, _ := io.ReadAll(found.Reader(bytes.NewReader(data)))
		if found.String() != c[0] || string(streamed) != want || string(Decode(data)) != want {
			t.Errorf("%s %.30q: taken for %s, read as %.30q", c[0], c[1], found, streamed)
		}
	}
}

func TestAStrayWindowsByteDoesNotSpoilTheUTF8AroundIt(t *testing.T) {
	if got := string(Decode([]byte("Zoë\nRen\xe9e\n港"))); got != "Zoë\nRenée\n港" {
		t.Errorf("got %q", got)
	}
}

func TestReadErrorsAndLimitsAreReported(t *testing.T) {
	if _, err := io.ReadAll(Encoding{}.Reader(iotest.ErrReader(os.ErrPermission))); err == nil {
		t.Error("a failed read looked like an empty file")
	}
	path := filepath.Join(t.TempDir(), "a.txt")
	if err := os.WriteFile(path, []byte("12345"), 0o600); err != nil {
		t.Fatal(err)
	}
	if text, err := ReadFile(path, 5); string(text) != "12345" || err != nil {
		t.Errorf("at the limit: %q, %v", text, err)
	}
	if _, err := ReadFile(path, 4); err == nil {
		t.Error("a file over the limit was read")
	}
	if _, err := Lookup("morse"); err == nil {
		t.Error("an unknown encoding was found")
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\x00b\x00", "\xff\xfe\x00\xd8", "\xef\xbb\xbf\xe9", "é\xe9"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		found, _ := Detect(bytes.NewReader(data))
		streamed, err := io.ReadAll(found.Reader(iotest.OneByteReader(bytes.NewReader(data))))
		if whole := Decode(data); err != nil || !utf8.Valid(whole) || !bytes.Equal(whole, streamed) {
			t.Errorf("as %s: whole %q, streamed %q, %v", found, whole, streamed, err)
		}
	})
}
