package sheet

import (
	"context"

	"striate/engine"
)

// Each visits the first rows of a view in order, or all if limit is 0, and reports whether there are more.
func Each(
	ctx context.Context, answer engine.Answer, view engine.View, limit int64, visit func(*engine.Row) error,
) (more bool, err error) {
	table, err := answer.Rows(ctx, view)
	if err != nil {
		return false, err
	}
	defer table.Release()
	size := firstPage
	for read := int64(0); ; {
		if limit > 0 && limit-read < int64(size) {
			size = int(limit-read) + 1
		}
		rows, err := table.Page(ctx, read, size)
		if err != nil {
			return false, err
		}
		for i := range rows {
			if limit > 0 && read == limit {
				return true, nil
			}
			read++
			if err := visit(&rows[i]); err != nil {
				return false, err
			}
		}
		if len(rows) < size {
			return false, nil
		}
		size = nextPage(rows)
	}
}

const (
	firstPage   = 16
	largestPage = 512
	pageMatches = 100_000 // about how many matches of links a page may hold; one row can have millions
)

func nextPage(rows []engine.Row) int {
	matches := 1
	for i := range rows {
		for _, link := range rows[i].Links {
			matches += len(link)
		}
	}
	return max(min(len(rows)*pageMatches/matches, 4*len(rows), largestPage), 1)
}
