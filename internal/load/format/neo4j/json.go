package neo4j

import (
	"context"

	"striate/internal/load/format"
	"striate/internal/load/nodeedge"
	"striate/internal/load/records"
)

// JSON is what apoc.export.json writes: a node or a relationship on each line.
var JSON = format.Format{Extensions: records.JSONExtensions, Claims: claimsJSON, Read: readJSON}

func claimsJSON(in *format.Input) bool {
	first := records.Peek(in).Record()
	kind := first.Get("type").Text
	return kind == "node" && first.Has("id", "labels") || kind == "relationship" && first.Has("label", "start", "end")
}

func readJSON(ctx context.Context, in *format.Input, sink format.Sink) error {
	g := nodeedge.New(in.File)
	visit := func(_ string, v records.Value) error {
		item := nodeedge.Item{Line: v.Line, ID: v.Get("id").Text, Fields: v.Get("properties").Fields()}
		switch v.Get("type").Text {
		case "node":
			for _, label := range v.Get("labels").Each() {
				item.Types = append(item.Types, label.Text)
			}
			return g.Nodes.Add(item)
		case "relationship":
			item.Types = []string{v.Get("label").Text}
			item.From, item.To = v.Get("start", "id").Text, v.Get("end", "id").Text
			return g.Edges.Add(item)
		}
		return records.Fault(`its "type" is neither "node" nor "relationship"`)
	}
	if err := (records.JSON{Visit: visit}).Read(ctx, in, sink); err != nil {
		return err
	}
	g.AddTo(sink, "Neo4j APOC")
	return nil
}
