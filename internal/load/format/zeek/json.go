package zeek

import (
	"bytes"
	"context"

	"striate/internal/load/format"
	"striate/internal/load/records"
)

// JSON reads its JSON logs. In a stream of several kinds, each record names its own in _path.
var JSON = format.Format{Extensions: records.JSONExtensions, Claims: claimsJSON, Read: readJSON}

func claimsJSON(in *format.Input) bool {
	first := records.Peek(in).Record()
	isStreamed := first.Has("_path", "_write_ts")
	// The first row of weird.log or notice.log may have no hosts.
	return first.Has("ts") && (isStreamed || bytes.Contains(in.Head, []byte(`"`+originator+`":`)))
}

func readJSON(ctx context.Context, in *format.Input, sink format.Sink) error {
	l := &logs{in: in}
	var last *log
	lastPath := ""
	file := records.JSON{Visit: func(_ string, v records.Value) (err error) {
		if v.Kind != records.Object {
			return records.Fault("a record must be a JSON object")
		}
		if path := v.Get("_path").Text; last == nil || path != lastPath {
			lastPath = path
			last, err = l.logOf(path)
		}
		if err != nil {
			return err
		}
		return last.add(v.Line, v.Without("_path").Fields())
	}}
	if err := file.Read(ctx, in, sink); err != nil {
		return err
	}
	return l.addTo(ctx, sink)
}
