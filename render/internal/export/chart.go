package export

import (
	"context"
	"strings"

	"striate/internal/answer/network"
	"striate/internal/cases/notes"
	"striate/internal/draw/picture"
	"striate/internal/text/safetext"
)

func (e *exporter) chart(ctx context.Context) error {
	p, err := e.linkChart(ctx, picture.Options{Width: e.Width, ASCII: e.ASCII})
	if err != nil {
		return err
	}
	caption := p.Caption()
	if e.Width > 0 {
		caption = strings.Join(safetext.Wrap(caption, e.Width), "\n")
	}
	for _, row := range p.Print(e.Theme, e.Width) {
		e.print(row, "\n")
	}
	e.print(caption, "\n")
	return nil
}

func (e *exporter) svg(ctx context.Context) error {
	p, err := e.linkChart(ctx, picture.Options{})
	if err == nil {
		e.print(string(p.SVG()))
	}
	return err
}

// linkChart counts the entities that it shows as the items, and takes the limit to be one on boxes.
func (e *exporter) linkChart(ctx context.Context, o picture.Options) (*picture.Picture, error) {
	n, err := e.network(ctx)
	if err != nil {
		return nil, err
	}
	o.Marks = notes.MarksOf(e.answer)
	p := picture.Chart(n, picture.ChartOptions{Options: o, Boxes: int(max(e.Limit, 0))})
	for _, spot := range p.Spots {
		e.summary.Items += int64(len(spot.Entities))
	}
	e.summary.Truncated = e.Limit > 0 && p.Partial
	if e.Query.Filter != "" {
		p.Legend = append(p.Legend, "FILTERED: only the rows that pass "+safetext.Visible(e.Query.Filter)+" are drawn.")
	}
	return p, ctx.Err()
}

func (e *exporter) network(ctx context.Context) (*network.Network, error) {
	if e.Query.Filter == "" {
		return network.Read(ctx, e.answer, network.Limit)
	}
	tables, err := e.tables(ctx)
	if err != nil {
		return nil, err
	}
	return network.ReadRows(ctx, e.answer, tables[0].View, 0)
}
