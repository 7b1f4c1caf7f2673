package page

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/picture"
)

// mostPaths is how many paths of each path element a report draws.
const mostPaths = 200

// Pictures draws a whole answer in each way that shows something of it: as a link chart, as paths, in time and by
// place. Each has a heading of the given level. Marks, which may be nil, are shown after the names of entities.
// Where a picture would take more than a limit allows, a notice stands in its place.
func Pictures(ctx context.Context, answer engine.Answer, level int, marks map[engine.Ref]string) (string, error) {
	n, err := network.Read(ctx, answer, network.Limit)
	if err != nil {
		return excuse(ctx, "answer", err)
	}
	o, notice := picture.Options{Marks: marks}, ""
	paths, unread, err := network.ReadPaths(ctx, answer, mostPaths)
	if err != nil {
		if notice, err = excuse(ctx, "paths", err); err != nil {
			return "", err
		}
	}
	return figures(n, picture.Paths(n, paths, unread, o), level, o) + notice, nil
}

// PicturesOfRows is Pictures for the first rows of a view, or all if rows is 0. It does not draw paths apart.
func PicturesOfRows(
	ctx context.Context, answer engine.Answer, view engine.View, rows int64, level int,
) (string, error) {
	n, err := network.ReadRows(ctx, answer, view, rows)
	if err != nil {
		return excuse(ctx, "answer", err)
	}
	if len(n.Entities) == 0 {
		return "", nil
	}
	return Notice(onlyRows) + figures(n, &picture.Picture{}, level, picture.Options{}), nil
}

const onlyRows = "Only the rows that were exported are drawn, and the answer may have more."

func figures(n *network.Network, paths *picture.Picture, level int, o picture.Options) string {
	var out strings.Builder
	add := func(title string, p *picture.Picture) {
		if len(p.Spots) > 0 {
			fmt.Fprintf(&out, "<h%d>%s</h%[1]d>\n%[3]s", level, title, Figure(p.Figure(), p.Caption()))
		}
	}
	add("Link chart", picture.Chart(n, picture.ChartOptions{Options: o}))
	add("Paths", paths)
	add("Timeline", picture.InTime(n, picture.TimelineOptions{Options: o}).Picture)
	add("Places", picture.ByPlace(n, picture.MapOptions{Options: o}).Picture)
	return out.String()
}

// excuse makes a notice of an error that only says that something is too large.
func excuse(ctx context.Context, what string, err error) (string, error) {
	_, limited := errors.AsType[*engine.LimitError](err)
	if !limited && !errors.Is(err, network.ErrTooLarge) || ctx.Err() != nil {
		return "", err
	}
	return Notice("The " + what + " could not be drawn: " + err.Error()), nil
}
