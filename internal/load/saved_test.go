package load_test

import (
	"archive/zip"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"striate/internal/load"
)

const (
	cleanNodes = "id,name,born,pin\n1,Zoë Müller,1970-03-25,0042\n2,\"Bo\nLind\",1981-01-02,1234\n"
	cleanEdges = "source,target,amount,at\n1,2,1234.5,2024-01-31 14:30:00\n2,1,-7,2024-02-01 00:00:00\n"
)

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string {
		text, _ = e.NewEncoder().String(text)
		return text
	}
}

func gzipped(text string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func zipped(files map[string]string) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	for name, text := range files {
		member, _ := w.Create(name)
		_, _ = io.WriteString(member, text)
	}
	_ = w.Close()
	return out.String()
}

// workbook has the clean tables as two sheets, with dates and a code that are numbers under a format.
func workbook() string {
	sheet := func(rows ...[]string) string {
		var text strings.Builder
		for _, row := range rows {
			text.WriteString("<row>")
			for _, cell := range row {
				if style, number, isNumber := strings.Cut(cell, "#"); isNumber {
					fmt.Fprintf(&text, `<c s="%s"><v>%s</v></c>`, style, number)
				} else {
					fmt.Fprintf(&text, `<c t="inlineStr"><is><t>%s</t></is></c>`, cell)
				}
			}
			text.WriteString("</row>")
		}
		return "<worksheet><sheetData>" + text.String() + "</sheetData></worksheet>"
	}
	return zipped(map[string]string{
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="a.xml"/>
			<Relationship Id="b" Type="x/worksheet" Target="b.xml"/>
			<Relationship Id="c" Type="x/styles" Target="c.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook><sheets><sheet name="Edges" id="b"/>
			<sheet name="Nodes" id="a"/></sheets></workbook>`,
		"xl/c.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts>
			<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
		"xl/a.xml": sheet([]string{"People, March"}, nil, []string{"id", "name", "born", "pin"},
			[]string{"0#1", "Zoë Müller", "1#25652", "3#42"}, nil, []string{"0#2", "Bo\nLind", "1#29588", "3#1234"}),
		"xl/b.xml": sheet([]string{"source", "target", "amount", "at"},
			[]string{"0#1", "0#2", "0#1234.5", "2#45322.604166666664"}, []string{"2", "0#1", "0#-7", "2#45323"}),
	})
}

func TestFilesAsPeopleSaveThemGiveTheCleanGraph(t *testing.T) {
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	savings := map[string]map[string]string{
		"gzip": {"nodes.csv.gz": gzipped(cleanNodes), "edges.csv.gz": gzipped(cleanEdges)},
		"zip": {"all.zip": zipped(map[string]string{
			"x/nodes.csv": cleanNodes, "x/edges.csv.gz": gzipped(cleanEdges), "__MACOSX/x/._nodes.csv": "\x00",
		})},
		"xlsx":        {"book.xlsx": workbook(), "~$book.xlsx": "lock"},
		"xlsx in zip": {"all.zip": zipped(map[string]string{"book.xlsx": workbook()})},
	}
	for name, save := range map[string]func(string) string{
		"byte-order mark":   encoded(unicode.UTF8BOM),
		"UTF-16LE":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE unmarked": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":      encoded(charmap.Windows1252),
		"CRLF":              replace("\n", "\r\n"),
		"CR":                replace("\n", "\r"),
		"tabs":              replace(",", "\t"),
		"pipes":             replace(",", "|"),
		"decimal commas":    replace(",", ";", "1234.5", "1.234,50"),
		"spaces":            replace(",", " , "),
		"header case":       replace("id,", " ID ,", "source,target", "SOURCE,Target"),
		"day first": replace("1970-03-25", "25.03.1970", "1981-01-02", "2.1.1981",
			"2024-01-31 14:30:00", "31/01/2024 14:30", "2024-02-01 00:00:00", "1/2/2024"),
		"month first": replace("1970-03-25", "3/25/1970", "1981-01-02", `"Jan 2, 1981"`,
			"2024-01-31 14:30:00", "1/31/24 2:30 PM", "2024-02-01 00:00:00", "2/1/24 12:00 AM"),
		"spelled numbers":     replace("1234.5", `"1,234.50"`, "-7", "(7.00)"),
		"title and blanks":    func(text string) string { return "Export, 1 March\n\n" + text + ",,,\n\n" },
		"separator hint":      func(text string) string { return "sep=,\n" + text },
		"no last line end":    strings.TrimSpace,
		"a spare last column": replace("pin\n", "pin,\n", "0042", "0042,", "1234\n", "1234,\n"),
	} {
		savings[name] = map[string]string{"nodes.csv": save(cleanNodes), "edges.csv": save(cleanEdges)}
	}
	inFolderWith(t, map[string]string{"nodes.csv": cleanNodes, "edges.csv": cleanEdges})
	want := describe(mustOpen(t, load.Options{}, "."))
	for name, files := range savings {
		t.Run(name, func(t *testing.T) {
			inFolderWith(t, files)
			sameText(t, describe(mustOpen(t, load.Options{}, ".")), want)
		})
	}
}

func TestCodePageIsFoundLateInAFileOrChosen(t *testing.T) {
	text := "source,target\n" + strings.Repeat("a,b\n", 50_000) + "a,\xb3\xf3d\x9f\n"
	inFolderWith(t, map[string]string{"edges.csv": text})
	for encoding, want := range map[string]string{"": "³ódŸ", "windows-1250": "łódź"} {
		g := mustOpen(t, load.Options{Encoding: encoding}, ".")
		notes := strings.Join(g.Notes, "\n")
		if g.EntityID(2) != want || strings.Contains(notes, "with --encoding") != (encoding == "") {
			t.Errorf("as %q: got %q, want %q\n%s", encoding, g.EntityID(2), want, notes)
		}
	}
}
