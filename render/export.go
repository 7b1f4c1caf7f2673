package render

import (
	"context"
	"io"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/draw/scene"
	"striate/render/internal/export"
)

// ExportOptions say what to export. The zero value asks for every match as a table of text.
type ExportOptions struct {
	Format string // one of [Formats]
	// Listing is what a table's rows are. JSON and GraphML hold the matches, or else the assignments if it says so.
	Listing engine.Listing
	// Union asks for each entity and then each relationship, once, whatever the listing.
	Union bool
	Limit int64  // the most rows or matches; 0 is all. To JSON and GraphML a union is one match.
	Notes string // shown in an HTML report

	// A link chart, which is the format "chart" or "svg", is of the rows that pass the Filter, and its Limit is on
	// boxes. These are for one in text.
	Width int // in cells; 0 is as wide as it needs
	ASCII bool
	Theme Theme

	// The rest is for the formats of rows and columns. A column goes by its key, such as "A", "A id" or "{1}".
	Origins    bool            // add the file and line that each entity and link was read from
	Columns    map[string]bool // columns that are shown or hidden against their default
	Sort       string
	Descending bool
	// Filter is words that a row must hold, or a comparison such as "> 5" or "is null" on FilterColumn.
	Filter, FilterColumn string
}

// Formats lists the formats of an export: table, csv, csv-bom, xlsx, json, graphml, html, chart and svg.
func Formats() []string { return export.Formats() }

// Export streams an answer. It returns how many rows or matches it wrote, and whether the limit left some out.
// If it fails, it has written nothing, or else its output ends by saying that it is incomplete.
func Export(ctx context.Context, w io.Writer, answer engine.Answer, o ExportOptions) (n int64, more bool, err error) {
	summary, err := export.Write(ctx, w, answer, export.Options{
		Format: o.Format, Listing: o.Listing, Union: o.Union, Limit: o.Limit, Origins: o.Origins,
		Notes: o.Notes, Width: o.Width, ASCII: o.ASCII, Theme: scene.Theme(o.Theme),
		Query: sheet.Query{
			Chosen: o.Columns, Sort: o.Sort, Descending: o.Descending, Filter: o.Filter, FilterColumn: o.FilterColumn,
		},
		English: func() string { return English(answer.Pattern()) },
		SVG:     func() []byte { return Draw(answer.Pattern(), Options{}).SVG("") },
	})
	return summary.Items, summary.Truncated, err
}
