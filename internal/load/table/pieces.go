package table

import (
	"io"
)

// Pieces holds each record of an XML document to MaxLine, so that a decoder cannot fill the memory with one.
type Pieces struct {
	file *File
	text io.Reader
	line int
	left int
}

// NewPieces reads text from a file.
func NewPieces(file *File, text io.Reader) *Pieces {
	return &Pieces{file: file, text: text, left: MaxLine}
}

// Next says that a record starts, on that line if it is known.
func (p *Pieces) Next(line int) { p.line, p.left = line, MaxLine }

func (p *Pieces) Read(into []byte) (int, error) {
	if p.left <= 0 {
		return 0, LineTooLong(p.file.Name, p.line)
	}
	n, err := p.text.Read(into)
	p.left -= n
	return n, err
}
