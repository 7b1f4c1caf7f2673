package movelist

import (
	"context"
	"slices"

	tea "charm.land/bubbletea/v2"

	"striate/internal/builderapi"
	"striate/internal/term/theme"
	"striate/tui/internal/editor"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
	"striate/tui/internal/shared"
)

// Form lists the pattern's parameters beside the results, and comes back at the next one after each is set.
func Form(t *theme.Theme, b builderapi.Builder, e *editor.Editor, marked int) tea.Msg {
	switch {
	case len(e.State.Report.Parameters) == 0:
		return request.Notice{Text: "The pattern has no parameters. To name a value, type: parameter NAME"}
	case !e.Runnable():
		return request.Notice{Text: "Repair the pattern before setting its parameters.", Fault: true}
	}
	form := b.Form(e.Pattern())
	listing, _ := form.SearchAll(context.Background(), "") // which reads no data
	var fields []palette.Choice
	for i, offer := range listing.Offers {
		m := moves{e.Session, e.State.Revision, e.Pattern(), shared.For(e.State.Report), t, request.Form{Marked: i + 1}}
		fields = append(fields, palette.Choice{
			Words: offer.Words, Detail: offer.Detail, Help: offer.Help, Pick: m.question(offer.Next, nil),
		})
	}
	done := palette.Choice{Words: "done", Help: "Type parameters to come back to this form.", Pick: request.Reset{}}
	return palette.Question{
		Title: form.Title, Hint: form.Hint, Verb: "choose", Marked: marked,
		Search: palette.Among(slices.Concat(fields, []palette.Choice{done})...),
	}
}
