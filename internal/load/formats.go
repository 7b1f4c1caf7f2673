package load

import (
	"context"
	"slices"

	"striate/internal/load/folder"
	"striate/internal/load/format"
	"striate/internal/load/format/bods"
	"striate/internal/load/format/delimited"
	"striate/internal/load/format/ftm"
	"striate/internal/load/format/gexf"
	"striate/internal/load/format/gml"
	"striate/internal/load/format/graphml"
	"striate/internal/load/format/jsonrecords"
	"striate/internal/load/format/matrix"
	"striate/internal/load/format/neo4j"
	"striate/internal/load/format/neptune"
	"striate/internal/load/format/nodelink"
	"striate/internal/load/format/ods"
	"striate/internal/load/format/offshoreleaks"
	"striate/internal/load/format/parquet"
	"striate/internal/load/format/snapshot"
	"striate/internal/load/format/sqlite"
	"striate/internal/load/format/stix"
	"striate/internal/load/format/xlsx"
	"striate/internal/load/format/zeek"
	"striate/internal/load/layout"
	"striate/internal/load/table"
	"striate/internal/store/graph"
)

// formats lists all that can be loaded. The first that claims a file or a header gets it.
var formats = []format.Format{
	folder.Format,
	snapshot.Format,

	xlsx.Format,
	ods.Format,
	parquet.Format,
	sqlite.Format,

	graphml.Format,
	gexf.Format,
	gml.Format,
	zeek.Format,
	zeek.JSON,
	stix.Format,
	bods.Format,
	neo4j.JSON,
	ftm.Format,
	nodelink.Format,
	jsonrecords.Format,
	delimited.Format,

	matrix.Format,
	neptune.Format,
	neo4j.APOC,
	neo4j.Admin,
	offshoreleaks.Format,
}

// dialectOf lays out a table whose header only one tool writes. It returns nil for any other.
func dialectOf(t *table.Table) []*layout.Layout {
	for _, f := range formats {
		if f.LayOut == nil {
			continue
		}
		if layouts := f.LayOut(t); layouts != nil {
			return layouts
		}
	}
	return nil
}

// graphFormat returns the format of a source that holds a whole graph, or nil.
func graphFormat(source string) *format.Format {
	return firstFormat(func(f format.Format) bool { return f.IsGraph != nil && f.IsGraph(source) })
}

func isGraph(source string) bool { return graphFormat(source) != nil }

func openGraph(ctx context.Context, source string) (*graph.Graph, error) {
	return graphFormat(source).OpenGraph(ctx, source)
}

func firstFormat(test func(format.Format) bool) *format.Format {
	if i := slices.IndexFunc(formats, test); i >= 0 {
		return &formats[i]
	}
	return nil
}
