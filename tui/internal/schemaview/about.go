package schemaview

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/term/theme"
	"striate/tui/internal/reader"
	"striate/tui/internal/request"
)

// About shows a graph's checksum, and what was inferred when it was imported.
func About(ctx context.Context, t *theme.Theme, source engine.Source) tea.Msg {
	checksum, err := source.Checksum(ctx)
	if err != nil {
		return request.Failure(err)
	}
	catalog := source.Catalog()
	facts := append([]string{"Checksum " + checksum, ""}, catalog.Notes...)
	return reader.New(t, catalog.Name, func(width int) []string {
		var lines []string
		for _, fact := range facts {
			lines = append(lines, t.Paragraph(fact, theme.Ink{}, width)...)
		}
		return lines
	})
}
