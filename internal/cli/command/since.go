package command

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/changes"
	"striate/internal/answer/sheet"
	"striate/render"
)

var rowFormats = []string{"table", "csv", "csv-bom", "xlsx", "json"}

// CheckComparable refuses a format that cannot say of each row whether it is new or gone.
func (r *Run) CheckComparable() error {
	if !slices.Contains(rowFormats, r.format) {
		return Usagef("--since needs a --format that has rows: %s", strings.Join(rowFormats, ", "))
	}
	return nil
}

// writeChanges asks the old graph the same question, by the names of its types and properties.
func (r *Run) writeChanges(ctx context.Context, now engine.Answer, o engine.Options, stdout, stderr io.Writer) error {
	checked := engine.Check(ctx, r.Old.Source, now.Pattern().Named())
	if err := checked.Err(); err != nil {
		return fmt.Errorf("on the old graph, %w", err)
	}
	for _, warning := range checked.Warnings() {
		if !slices.Contains(now.Pattern().Warnings(), warning) {
			Say(stderr, "on the old graph, "+warning)
		}
	}
	old, err := r.Old.Source.Match(ctx, checked, o)
	if err != nil {
		return err
	}
	comparison := changes.Compare(now, r.Old.Notes.Annotate(old), o.Memory)
	if r.format == "json" && !r.count {
		return r.writeChangesAsJSON(ctx, comparison, stdout, stderr)
	}
	if err := r.write(ctx, comparison.Both(), stdout, stderr); err != nil {
		return err
	}
	// Only the caller who chose no --answer may not know that a further link makes no further row.
	if !r.choseAnswer() && len(now.Reported().Links) > 0 && (r.format != "table" || !sheet.IsAboutLinks(now)) {
		if links, err := sheet.Count(ctx, comparison.Both(), engine.Relationships); err == nil && links > 0 {
			Say(stderr, fmt.Sprintf("links that are new or gone: %d; --answer all gives each a row", links))
		}
	}
	return nil
}

// results is V1 result JSON.
type results struct {
	Pattern     json.RawMessage `json:"pattern"`
	Calculated  json.RawMessage `json:"calculated"`
	Assignments []assignment    `json:"assignments"`
	Truncated   bool            `json:"truncated"`
}

type assignment struct {
	Change        string          `json:"change"`
	Entities      json.RawMessage `json:"entities"`
	Relationships json.RawMessage `json:"relationships"`
	Attached      json.RawMessage `json:"attachedProperties"`
}

// writeChangesAsJSON exports each side by itself, since each has its own schema and calculated values.
func (r *Run) writeChangesAsJSON(ctx context.Context, c *changes.Comparison, stdout, stderr io.Writer) error {
	var sides [2]results
	for i, answer := range []engine.Answer{c.New(), c.Gone()} {
		var data bytes.Buffer
		options := render.ExportOptions{Format: r.format, Listing: r.listing(), Union: r.answer == union}
		if _, _, err := render.Export(ctx, &data, answer, options); err != nil {
			return err
		}
		if err := json.Unmarshal(data.Bytes(), &sides[i]); err != nil {
			return err
		}
		for j := range sides[i].Assignments {
			sides[i].Assignments[j].Change = []string{changes.New, changes.Gone}[i]
		}
	}
	all := sides[0]
	all.Assignments = append(all.Assignments, sides[1].Assignments...)
	if r.limit > 0 && len(all.Assignments) > int(r.limit) {
		all.Assignments, all.Truncated = all.Assignments[:r.limit], true
		r.sayTruncated(stderr)
	}
	return WriteJSON(stdout, all)
}

// WriteJSON writes a value for a program, indented for people.
func WriteJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
