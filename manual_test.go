package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"striate/internal/testkit/terminal"
)

func TestMain(m *testing.M) { terminal.Main(m) }

const tutorial = "docs/tutorial.md"

var (
	fence     = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")
	codeSpan  = regexp.MustCompile("`[^`\n]*`")
	link      = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlug = regexp.MustCompile(`[^\pL\pN _-]`)
)

// manual returns the text of the README and of each page under docs, by path.
func manual(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for _, root := range []string{"README.md", "docs"} {
		err := filepath.WalkDir(root, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(name) != ".md" {
				return err
			}
			text, err := os.ReadFile(name)
			pages[filepath.ToSlash(name)] = strings.ReplaceAll(string(text), "\r\n", "\n")
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return pages
}

// script joins a page's sh fences, less the lines that call go: those install the app, start it or run these tests.
func script(page string) string {
	var commands strings.Builder
	for _, block := range fence.FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(block[2]) {
			if block[1] == "sh" && !strings.HasPrefix(line, "go ") {
				commands.WriteString(line)
			}
		}
	}
	return commands.String()
}

// They run in what a release's archive holds, and those of the tutorial in an empty folder.
func TestTheCommandsOfTheManualRun(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("skipped: bash is not installed")
	}
	pages, searchPath := manual(t), filepath.Dir(terminal.Binary(t))+string(os.PathListSeparator)+os.Getenv("PATH")
	if script(pages["README.md"]) == "" {
		t.Error("no command was found in the README")
	}
	for name, page := range pages {
		if script(page) == "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			shell := exec.CommandContext(t.Context(), "bash", "-euxo", "pipefail", "-c", script(page))
			shell.Dir, shell.Env = t.TempDir(), terminal.Environ(t, "PATH="+searchPath)
			if name != tutorial {
				unpack(t, shell.Dir)
			}
			if output, err := shell.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}

// anchors names a page's headings as GitHub does.
func anchors(page string) (all []string) {
	for _, title := range heading.FindAllStringSubmatch(fence.ReplaceAllString(page, ""), -1) {
		all = append(all, strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-"))
	}
	return all
}

func TestEveryLinkLeadsSomewhereAndEveryPageIsLinked(t *testing.T) {
	pages, linked := manual(t), map[string]bool{"README.md": true}
	for name, page := range pages {
		for _, found := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(fence.ReplaceAllString(page, ""),
			""), -1) {
			if strings.Contains(found[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(found[1], "#")
			target := name
			if file != "" {
				target = path.Join(path.Dir(name), file)
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil || anchor != "" &&
				!slices.Contains(anchors(pages[target]), anchor) {
				t.Errorf("%s links to %s, which is not there", name, found[1])
			}
		}
	}
	for name := range pages {
		if !linked[name] {
			t.Errorf("no page links to %s", name)
		}
	}
}
