package graph

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
)

// Origin is where an entity or a relationship was read.
type Origin struct {
	File  string `json:"file"`
	Sheet string `json:"sheet,omitempty"` // of a workbook, or the table of a database
	Line  int    `json:"line"`            // from 1
	Rows  bool   `json:"rows,omitempty"`  // Line counts rows, since the file is not text
}

// String gives "calls.csv, line 12" or "case.xlsx, sheet Calls, row 12".
func (o Origin) String() string {
	place, unit := o.File, "line"
	if o.Sheet != "" {
		place += ", sheet " + o.Sheet
	}
	if o.Rows {
		unit = "row"
	}
	return fmt.Sprintf("%s, %s %d", place, unit, o.Line)
}

// EntityOrigin returns where an entity was first read, if that is known.
func (g *Graph) EntityOrigin(e Entity) (Origin, bool) {
	s := g.entitiesWith(e)
	return s.origins.at(e - s.span.Lo)
}

// RelOrigin returns where a relationship was read, if that is known.
func (g *Graph) RelOrigin(r Rel) (Origin, bool) {
	s := g.relsOfType(g.RelType(r))
	return s.origins.at(r - s.span.Lo)
}

// Files lists the files that the origins name. One that gave several types is there several times.
func (g *Graph) Files() (files []string) {
	for _, s := range g.stores() {
		for _, source := range s.origins.sources {
			files = append(files, source.File)
		}
	}
	return files
}

// RenameFiles rewrites each origin's file, and the notes, which name files too. Call it before the graph is shared.
func (g *Graph) RenameFiles(rewrite func(text string) string) {
	for _, s := range g.stores() {
		for i, source := range s.origins.sources {
			s.origins.sources[i].File = rewrite(source.File)
		}
	}
	for i, note := range g.Notes {
		g.Notes[i] = rewrite(note)
	}
}

// Origins collects the origins of rows in load order. Rows on consecutive lines take no room. The zero value is empty.
type Origins struct {
	sources []Origin // each with the last line that was read from it
	runs    []lineRun
	rows    int
}

// A lineRun is rows on consecutive lines of one source.
type lineRun struct{ source, line, rows uint32 }

// EntityOrigins returns the origins of a type's entities. They count only if every row is given one before Build.
func (b *Builder) EntityOrigins(eType int) *Origins { return &batchesOf(b.entities, eType).origins }

// RelOrigins is EntityOrigins for relationships.
func (b *Builder) RelOrigins(rType int) *Origins { return &batchesOf(b.rels, rType).origins }

// Append adds that many rows, on the lines from the first one's on. The zero Origin stands for one that is not known.
func (o *Origins) Append(first Origin, rows int) {
	source := o.source(first)
	o.sources[source].Line = max(o.sources[source].Line, first.Line+rows-1)
	o.rows += rows
	if n := len(o.runs); n > 0 {
		if last := &o.runs[n-1]; last.source == source && int(last.line+last.rows) == first.Line {
			last.rows += uint32(rows)
			return
		}
	}
	o.runs = append(o.runs, lineRun{source, uint32(first.Line), uint32(rows)})
}

// AppendAll adds the rows of another list.
func (o *Origins) AppendAll(other *Origins) {
	for _, run := range other.runs {
		first := other.sources[run.source]
		first.Line = int(run.line)
		o.Append(first, int(run.rows))
	}
}

// source looks from the end, since files are read one after another.
func (o *Origins) source(of Origin) uint32 {
	for i, known := range slices.Backward(o.sources) {
		if known.File == of.File && known.Sheet == of.Sheet {
			return uint32(i)
		}
	}
	o.sources = append(o.sources, of)
	return uint32(len(o.sources) - 1)
}

// originColumn numbers the lines of all a type's sources in one sequence, and holds one such number for each row.
type originColumn struct {
	sources []Origin // each with the number that its line 0 has
	codes   packed
}

// newOriginColumn puts the rows in their last order, unless that is nil.
func newOriginColumn(origins *Origins, rows int, order []uint32) originColumn {
	var c originColumn
	next := 0
	for _, source := range origins.sources {
		lines := source.Line + 1
		source.Line = next
		c.sources, next = append(c.sources, source), next+lines
	}
	if rows == 0 || origins.rows != rows || uint64(next) > math.MaxUint32 {
		return originColumn{}
	}
	c.codes = newPacked(rows, uint64(next))
	var codes [512]int64
	if len(origins.runs) == 1 && order != nil { // as for most files: there is nothing to gather from
		for row := 0; row < rows; row += len(codes) {
			part := order[row:min(row+len(codes), rows)]
			for i, loaded := range part {
				codes[i] = int64(origins.runs[0].line + loaded)
			}
			c.codes.put(row, codes[:len(part)])
		}
		return c
	}
	row := 0
	for _, run := range origins.runs {
		code := int64(c.sources[run.source].Line) + int64(run.line)
		for left := int(run.rows); left > 0; {
			part := codes[:min(left, len(codes))]
			for i := range part {
				part[i] = code + int64(i)
			}
			c.codes.put(row, part)
			row, left, code = row+len(part), left-len(part), code+int64(len(part))
		}
	}
	if order != nil {
		c.codes = c.codes.gather(order)
	}
	return c
}

func (c *originColumn) at(row uint32) (Origin, bool) {
	if len(c.sources) == 0 {
		return Origin{}, false
	}
	code := int(c.codes.at(row))
	origin := c.sources[sort.Search(len(c.sources)-1, func(i int) bool { return code < c.sources[i+1].Line })]
	origin.Line = code - origin.Line
	return origin, origin.File != ""
}

// sharedFolder is what the paths of all the files start with. It depends on where the program was started, and so
// must stay out of the data and its checksum.
func (c *originColumn) sharedFolder() string {
	var shared string
	for i, source := range c.sources {
		if i == 0 {
			shared = source.File
		}
		for !strings.HasPrefix(source.File, shared) {
			shared = shared[:len(shared)-1]
		}
	}
	return shared[:strings.LastIndexAny(shared, `/\`)+1]
}
