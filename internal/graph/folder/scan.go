package folder

import (
	"bytes"
	"encoding/csv"
	"io"

	"striate/internal/textfile"
)

func (r *row) scan(required []string, visit func(*row)) (whole bool) {
	data, err := textfile.ReadFile(r.file, 4<<30)
	if err != nil {
		r.fault("", err.Error())
		return false
	}
	in := csv.NewReader(bytes.NewReader(data))
	for first := true; ; first = false {
		if r.cells, err = in.Read(); err == io.EOF {
			return true
		} else if err != nil {
			r.fault("", err.Error())
			return false
		}
		if r.line, _ = in.FieldPos(0); !first {
			visit(r)
		} else if !r.readHeader(r.cells, required) {
			return false
		}
	}
}
