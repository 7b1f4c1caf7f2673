package importscreen

import (
	"fmt"
	"path/filepath"
	"strings"

	"striate/internal/lang/words"
	"striate/internal/load/format"
	"striate/internal/load/join"
	"striate/internal/load/recognise"
	"striate/internal/load/shape"
	"striate/internal/term/theme"
)

const countWidth = 8

func (r *review) view(t *theme.Theme, width, height int) theme.Pane {
	p := page{head: r.head(t, width)}
	items := r.items()
	for i, it := range items {
		heading := r.heading(t, it.kind, width-2)
		if heading != "" && heading != r.heading(t, items[i-1].kind, width-2) {
			p.list = append(p.list, "", "  "+t.Dim.Render(heading))
		} else if it.kind == saveItem {
			p.list = append(p.list, "")
		}
		if it.kind != noteItem {
			p.add(t, i == r.cursor, r.line(t, it, i == r.cursor, width-2))
			continue
		}
		for n, line := range t.Paragraph(shown(r.Warnings[it.index]), theme.Ink{}, width-2) {
			p.add(t, i == r.cursor && n == 0, line)
		}
	}
	p.explain(t, r.explanation(items[r.cursor]), width, 3)
	return p.pane(t, "Does this graph make sense?", height)
}

func (r *review) head(t *theme.Theme, width int) []string {
	lines := t.Paragraph(r.Shape.Size(), t.Strong, width)
	list := func(name string, counts []shape.Count) {
		if len(counts) > 0 {
			lines = append(lines, t.Dim.Render(t.Fit(name, len("Most links  ")))+shown(shape.List(counts)))
		}
	}
	list("Entities", r.Shape.Types)
	list("Most links", r.Shape.Hubs)
	for _, warning := range r.Splits {
		lines = append(lines, t.Paragraph(t.Alert+" "+sentence(warning), t.Warning, width)...)
	}
	if r.rows.Rejected > 0 {
		lines = append(lines, t.Paragraph(t.Alert+" "+r.rows.Counts(), t.Warning, width)...)
	}
	return append(lines, "")
}

// sentence is for our own wording, which starts with a letter of ASCII.
func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] + "." }

func counts(match, miss, twice string) string {
	return fmt.Sprintf("%*s%*s%*s", countWidth, match, countWidth+2, miss, countWidth, twice)
}

func (r *review) heading(t *theme.Theme, kind itemKind, width int) string {
	switch {
	case kind == joinItem || kind == addItem && len(r.joins) > 0:
		return t.Spread("Joins", "rows that"+counts("match", "miss", "twice")[2:], width)
	case kind == addItem:
		return "Joins"
	}
	return map[itemKind]string{tableItem: "Tables", linkItem: "Links", noteItem: "Notes"}[kind]
}

func (r *review) line(t *theme.Theme, it item, here bool, width int) string {
	name := func(text string) string {
		text = t.Fit(t.Cut(shown(text), width/3-1), width/3)
		if here {
			return t.Strong.Render(text)
		}
		return text
	}
	action := func(text string) string {
		if here {
			return t.Selected.Render(text)
		}
		return t.Key.Render(text)
	}
	switch it.kind {
	case openItem:
		return action([]string{"Open the graph as it is", "Apply the changes"}[oneIf(r.isChanged())])
	case joinItem:
		return r.joinLine(t, r.joins[it.index], here, width)
	case addItem:
		return action("Add a join, or make a column an entity")
	case tableItem:
		return name(filepath.Base(r.Tables[it.index].File)) + tableReading(t, r.Tables[it.index])
	case linkItem:
		link := r.Links[it.index]
		_, switched := r.mutual[link.Name]
		return name(shape.List([]shape.Count{{Name: link.Name, Count: link.Count}})) +
			choice(t, oneIf(link.Mutual != switched), "one way", "mutual")
	default:
	}
	return label(t, "Save as", here) + r.saveAs.View(t, width-labelWidth, "not saved", here)
}

func tableReading(t *theme.Theme, table *recognise.Mappable) string {
	if table.Current == nil {
		return t.Warning.Render("left out")
	}
	return reading(t, *table.Current)
}

func (r *review) joinLine(t *theme.Theme, c joinChoice, here bool, width int) string {
	j, o := c.wanted, c.counted
	link := "="
	if here && r.rename != nil {
		link = t.Horizontal + r.rename.View(t, width/3, "merge", true) + t.Right
	} else if j.Link != "" {
		link = t.Horizontal + shown(j.Link) + t.Right
	}
	what := shown(j.From) + " " + link + " " + shown(j.To)
	miss := words.Figure(o.Miss)
	switch {
	case j.From == j.To:
		what, miss = "spellings of one "+shown(j.From), ""
	case o.Makes:
		miss += " new"
	}
	numbers := counts(words.Figure(o.Match), miss, words.Figure(o.Twice))
	if c.isEdited() {
		numbers = counts("?", "?", "?")
	} else if o.Problem != "" {
		numbers = "cannot be made"
	}
	line := t.Fit([]string{"[x] ", "[ ] "}[oneIf(j.Skip)]+what, width-theme.Width(numbers)) + numbers
	if here && r.rename == nil {
		return t.Selected.Render(line)
	}
	return line
}

func (r *review) explanation(it item) string {
	switch it.kind {
	case openItem:
		if r.isChanged() {
			return "The files are read again, and you see the outcome here."
		}
		if len(r.Splits) > 0 {
			return "To change the ends of a link, press enter on its table below, and then f or t on another column. " +
				"Tables that name the same entities need the same kind of end."
		}
		return "Only the joins that are ticked are made. /mapping brings this screen back."
	case joinItem:
		return explainJoin(r.joins[it.index])
	case addItem:
		return "Say that some values refer to another type of entity, or make each phone, address or account " +
			"an entity of its own."
	case tableItem:
		return r.Tables[it.index].File
	case linkItem:
		return "Questions follow a mutual link, such as knows, both ways unless you say otherwise."
	case noteItem:
		return r.Warnings[it.index]
	}
	return "The next load finds these choices here. Clear it to go on without saving."
}

func explainJoin(c joinChoice) string {
	o, how := c.counted, sentence(c.wanted.Ignoring())
	switch {
	case c.isEdited():
		return how + " Apply it to see how many rows match."
	case o.Problem != "":
		return sentence(o.Problem)
	}
	said := []string{how}
	if o.Unmatched > 0 {
		said = append(said, fmt.Sprintf("Press + to ignore %s, and %d more match.", o.Code, o.Unmatched))
	}
	if o.Match > 0 {
		verb := []string{"is linked to", "becomes"}[oneIf(o.Link == "")]
		said = append(said, fmt.Sprintf("%q %s %q.", o.Matched[0], verb, o.Matched[1]))
	}
	if o.Twice > 0 {
		said = append(said, fmt.Sprintf("%q matches twice, so is not joined.", o.MatchedTwice))
	}
	if o.Miss > 0 && o.From != o.To {
		said = append(said, fmt.Sprintf("%q misses, and %s.", o.Missed, fate(o)))
	}
	if o.Merged > 0 && o.From != o.To {
		said = append(said, format.Count(o.Merged, "other spelling is", "other spellings are")+" merged.")
	}
	return strings.Join(said, " ")
}

// fate says what becomes of a value that has no match.
func fate(o join.Outcome) string {
	switch {
	case o.Makes:
		return "becomes a new " + o.To
	case o.Link == "":
		return "stays " + words.A(o.From)
	}
	return "gets no link"
}
