package load_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"striate/internal/load"
)

var update = flag.Bool("update", false, "rewrite what the cases in testdata want")

// A case is an archive of files. Its comment has the options and sources, which default to the whole folder;
// its last file is what the load gives.
func TestCases(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no cases", err)
	}
	for _, path := range paths {
		path, _ := filepath.Abs(path)
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			given, want := readCase(t, path)
			args, files := filesOf(given)
			inFolderWith(t, files)
			if got := outcome(t, args); !*update {
				sameText(t, got, want)
			} else if os.WriteFile(path, []byte(given+wantMarker+got), 0o600) != nil {
				t.Fatal("cannot write", path)
			}
		})
	}
}

func outcome(t *testing.T, args []string) string {
	t.Helper()
	var options load.Options
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.StringVar(&options.MappingFile, "mapping", "", "")
	flags.StringVar(&options.RejectsFile, "rejects", "", "")
	flags.BoolVar(&options.SeparateIDs, "separate-ids", false, "")
	flags.BoolVar(&options.Review, "review", false, "")
	flags.BoolVar(&options.Ask, "ask", false, "")
	flags.Var(&options.DateOrder, "date-order", "")
	flags.Var(&options.DecimalMark, "decimal", "")
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	sources := flags.Args()
	if len(sources) == 0 {
		sources = []string{"."}
	}
	g, report, err := load.Open(t.Context(), sources, options)
	if err != nil {
		return "error: " + err.Error() + "\n"
	}
	rejects, _ := os.ReadFile(options.RejectsFile)
	if options.Review {
		rejects = append(rejects, report.Review.String()+"\n"+describeOrigins(g)...)
	}
	notes := filepath.ToSlash(strings.Join(slices.Concat([]string{""}, g.Notes), "\n"))
	return describe(g) + notes + "\n" + string(rejects)
}

const wantMarker = "-- want --\n"

var fileMarker = regexp.MustCompile(`(?m)^-- (.+) --\n`)

func readCase(tb testing.TB, path string) (given, want string) {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	given, want, _ = strings.Cut(string(data), wantMarker)
	return given, want
}

func filesOf(given string) (args []string, files map[string]string) {
	texts, files := fileMarker.Split(given, -1), map[string]string{}
	for i, marker := range fileMarker.FindAllStringSubmatch(given, -1) {
		files[marker[1]] = texts[i+1]
	}
	return strings.Fields(texts[0]), files
}
