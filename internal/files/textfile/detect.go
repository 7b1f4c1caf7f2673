package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	byteOrderMark = "\ufeff"
	chunkSize     = 64 << 10
)

var (
	utf16LE  = Encoding{"utf-16le", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}
	utf16BE  = Encoding{"utf-16be", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}
	utf32LE  = Encoding{"utf-32le", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}
	utf32BE  = Encoding{"utf-32be", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}
	western  = Encoding{"windows-1252", charmap.Windows1252}
	cyrillic = Encoding{"windows-1251", charmap.Windows1251}
	mixed    = Encoding{"utf-8+windows-1252", mixedEncoding{}}
)

// Detect tells a stream's encoding. Unless its first bytes settle it, it reads to the end,
// since the first letter that is not ASCII may be on the last line. Text that is not Unicode
// is taken for Windows-1252, or for Windows-1251 if whole words of it are outside ASCII.
func Detect(r io.Reader) (Encoding, error) {
	buffered := bufio.NewReaderSize(r, chunkSize)
	var seen census
	for first := true; ; first = false {
		chunk, err := buffered.Peek(chunkSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return Encoding{}, err
		}
		if first {
			if found, ok := detectWide(chunk); ok {
				return found, nil
			}
		}
		if len(chunk) < chunkSize {
			seen.add(chunk)
			return seen.likeliest(), nil
		}
		chunk = wholeRunes(chunk)
		seen.add(chunk)
		_, _ = buffered.Discard(len(chunk)) // cannot fail: the bytes were peeked
	}
}

// detectWide knows UTF-16 and UTF-32 by their marks, and unmarked UTF-16 by the zero half of each ASCII character.
func detectWide(head []byte) (Encoding, bool) {
	for _, marked := range []struct {
		mark     string
		encoding Encoding
	}{{"\xff\xfe\x00\x00", utf32LE}, {"\x00\x00\xfe\xff", utf32BE}, {"\xff\xfe", utf16LE}, {"\xfe\xff", utf16BE}} {
		if bytes.HasPrefix(head, []byte(marked.mark)) {
			return marked.encoding, true
		}
	}
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch often := len(head) / 10; {
	case zeros[1] > often && zeros[1] > 4*zeros[0]:
		return utf16LE, true
	case zeros[0] > often && zeros[0] > 4*zeros[1]:
		return utf16BE, true
	}
	return Encoding{}, false
}

func wholeRunes(chunk []byte) []byte {
	for i := len(chunk) - 1; i > len(chunk)-utf8.UTFMax; i-- {
		if utf8.RuneStart(chunk[i]) {
			return chunk[:i]
		}
	}
	return chunk
}

// census counts the bytes outside ASCII.
type census struct {
	sequences int // well-formed UTF-8 characters
	strays    int // bytes that are not UTF-8
	inWords   int // strays that follow two other bytes outside ASCII
}

func (c *census) add(chunk []byte) {
	// Valid text only has to outweigh strays, and this many characters always do.
	if c.sequences > chunkSize && utf8.Valid(chunk) || isASCII(chunk) {
		return
	}
	for i := 0; i < len(chunk); {
		r, size := utf8.DecodeRune(chunk[i:])
		if size > 1 {
			c.sequences++
		} else if r == utf8.RuneError {
			c.strays++
			if i >= 2 && min(chunk[i], chunk[i-1], chunk[i-2]) >= 0xc0 {
				c.inWords++
			}
		}
		i += size
	}
}

func isASCII(chunk []byte) bool {
	var all byte
	for _, b := range chunk {
		all |= b
	}
	return all < utf8.RuneSelf
}

func (c *census) likeliest() Encoding {
	switch {
	case c.strays == 0:
		return Encoding{}
	case c.inWords*3 > c.strays && c.sequences < c.strays:
		return cyrillic
	case c.sequences*20 > c.strays:
		return mixed
	}
	return western
}

// mixedEncoding reads UTF-8 into which a Windows program has written some lines.
type mixedEncoding struct{ transform.NopResetter }

func (m mixedEncoding) NewDecoder() *encoding.Decoder { return &encoding.Decoder{Transformer: m} }

func (mixedEncoding) NewEncoder() *encoding.Encoder { return unicode.UTF8.NewEncoder() }

func (mixedEncoding) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(src[read])
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}
