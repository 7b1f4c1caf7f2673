package journal

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"

	"striate/internal/files/jsonfile"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/history"
)

// version 1 had no data, long, texts or crc.
const version = 2

type line struct {
	Version  int               `json:"version,omitempty"` // on the first line
	Data     string            `json:"data,omitempty"`    // likewise
	Document *history.Document `json:"document,omitempty"`
	Step     *sessionapi.Step  `json:"step,omitempty"`
	Pattern  json.RawMessage   `json:"pattern,omitempty"`
	Long     map[string]string `json:"long,omitempty"`  // the checksums of the texts that the pattern lacks, by place
	Texts    texts             `json:"texts,omitempty"` // those of them that no earlier line has
	Move     int               `json:"move,omitempty"`
	CRC      string            `json:"crc,omitempty"` // of the line up to this key
}

func lineOf(c history.Change, written texts) line {
	l := line{Document: c.Document, Step: c.Step, Move: c.Move}
	if p := c.Version.Stored(); p != nil {
		p = p.Clone()
		l.Long, l.Texts = written.takeFrom(p)
		l.Pattern = pattern.Pattern(ast.Seal(p)).JSON()
	}
	return l
}

const crcKey = `,"crc":"`

func crc(data []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(data)) }

func (l line) encode() []byte {
	body := bytes.TrimSuffix(jsonfile.Line(l), []byte("}"))
	if len(body) == 1 { // a change of nothing
		return nil
	}
	return append(body, crcKey+crc(body)+"\"}\n"...)
}

// decodeLine reports whether the line is whole.
func decodeLine(data []byte) (line, bool) {
	var l line
	if json.Unmarshal(data, &l) != nil {
		return l, false
	}
	end := bytes.LastIndex(data, []byte(crcKey))
	return l, l.CRC == "" || end >= 0 && l.CRC == crc(data[:end])
}
