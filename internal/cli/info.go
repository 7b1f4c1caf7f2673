package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cli/command"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
	"striate/schema"
)

func infoCommand() *cobra.Command {
	var (
		source graphFlags
		format string
	)
	cmd := &cobra.Command{
		Use: "info", Short: "Print a graph's schema and counts", Args: command.Args(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			g, err := source.open(cmd)
			if err != nil {
				return err
			}
			if format == "json" {
				return writeInfoJSON(cmd.OutOrStdout(), g.Catalog())
			}
			_, err = io.WriteString(cmd.OutOrStdout(), infoTable(g.Catalog()))
			return err
		},
	}
	command.Format(cmd, &format, "table", "json")
	source.bind(cmd)
	return cmd
}

func writeInfoJSON(w io.Writer, g *engine.Catalog) error {
	info := struct {
		Name          string           `json:"name"`
		Entities      map[string]int64 `json:"entities"`
		Relationships map[string]int64 `json:"relationships"`
		Schema        *schema.Schema   `json:"schema"`
		Notes         []string         `json:"notes"`
	}{g.Name, map[string]int64{}, map[string]int64{}, g.Schema, append([]string{}, g.Notes...)}
	for _, t := range g.Schema.EntityTypes {
		info.Entities[t.Name] += g.Entities[t.Number]
	}
	for _, t := range g.Schema.RelationshipTypes {
		info.Relationships[t.Name] += linksOf(g, t.Number)
	}
	return command.WriteJSON(w, info)
}

func summary(g *engine.Catalog) string {
	var entities, links int64
	for _, t := range g.Schema.EntityTypes {
		entities += g.Entities[t.Number]
	}
	for _, kind := range g.Links {
		links += kind.Count
	}
	text := fmt.Sprintf("%s: %s, %s", safetext.Visible(g.Name), counted(entities, "entity"),
		counted(links, "relationship"))
	if unknown := g.Entities[schema.NullEntity]; unknown > 0 {
		text += fmt.Sprintf(", %d of their ends unknown", unknown)
	}
	return text
}

func linksOf(g *engine.Catalog, linkType int) (count int64) {
	for _, kind := range g.Links {
		if kind.Type == linkType {
			count += kind.Count
		}
	}
	return count
}

func counted[N int | int64](n N, noun string) string {
	if n != 1 {
		noun = words.Plural(noun)
	}
	return fmt.Sprint(n, " ", noun)
}

// section is one type in the table: its name and count, with lines below.
type section struct {
	name  string
	count int64
	lines []string
}

func infoTable(g *engine.Catalog) string {
	var entities, relationships []section
	for _, t := range g.Schema.EntityTypes {
		entities = append(entities, section{t.Name, g.Entities[t.Number], propertyLines(t.Properties)})
	}
	for _, t := range g.Schema.RelationshipTypes {
		lines := append(pairLines(g.Schema, t), propertyLines(t.Properties)...)
		relationships = append(relationships, section{t.Name, linksOf(g, t.Number), lines})
	}
	var out strings.Builder
	out.WriteString(summary(g) + "\n")
	writeSections(&out, "Entities", entities)
	writeSections(&out, "Relationships", relationships)
	if len(g.Notes) > 0 {
		out.WriteString("\nHow it was read\n")
	}
	for _, note := range g.Notes {
		out.WriteString("  " + safetext.Visible(note) + "\n")
	}
	return out.String()
}

func writeSections(out *strings.Builder, title string, sections []section) {
	nameWidth, countWidth := 0, 0
	for _, s := range sections {
		nameWidth = max(nameWidth, safetext.Width(safetext.Visible(s.name)))
		countWidth = max(countWidth, len(strconv.FormatInt(s.count, 10)))
	}
	out.WriteString("\n" + title + "\n")
	for _, s := range sections {
		fmt.Fprintf(out, "  %s  %*d", safetext.Pad(safetext.Visible(s.name), nameWidth), countWidth, s.count)
		for i, line := range s.lines {
			if i > 0 {
				out.WriteString("\n" + strings.Repeat(" ", nameWidth+countWidth+4))
			}
			out.WriteString("  " + safetext.Visible(line))
		}
		out.WriteString("\n")
	}
}

func propertyLines(properties []schema.Property) []string {
	var lines []string
	for _, p := range properties {
		if p.Type.Kind == schema.Composite {
			for _, line := range propertyLines(p.Type.Fields) {
				lines = append(lines, p.Name+"."+line)
			}
			continue
		}
		line := p.Name + ": " + p.Type.String()
		if p.Units != "" {
			line += " [" + p.Units + "]"
		}
		if n := len(datatype.CategoryNames(p.Type)); n > 0 {
			line += fmt.Sprintf(" (categorical, %d values)", n)
		}
		lines = append(lines, line)
	}
	return lines
}

func pairLines(s *schema.Schema, t *schema.RelationshipType) []string {
	arrow := " -- "
	if t.Directional {
		arrow = " -> "
	}
	var lines []string
	for _, pair := range t.Pairs {
		lines = append(lines, s.Entity(pair.From).Name+arrow+s.Entity(pair.To).Name)
	}
	return lines
}
