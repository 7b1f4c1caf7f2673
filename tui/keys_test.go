package tui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/internal/testkit"
	"striate/tui/internal/command"
	"striate/tui/internal/keyhelp"
)

func TestKeysPageIsMadeFromTheBindings(t *testing.T) {
	var page strings.Builder
	page.WriteString("# Keys\n\nThe app shows the same list under `?` or `f1`. " + keyhelp.Mouse + "\n\n" +
		"<!-- go test ./tui -run KeysPage -update remakes this page from the key bindings. -->\n")
	for _, section := range keyhelp.Sections(command.All) {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n| key | does |\n|---|---|\n", section.Topic, section.Intro)
		for _, binding := range section.Keys {
			help := binding.Help()
			fmt.Fprintf(&page, "| `%s` | %s |\n", strings.ReplaceAll(help.Key, "  ", "` or `"), help.Desc)
		}
	}
	compareWithFile(t, filepath.Join(testkit.Root(t), "docs", "keys.md"), page.String())
}

// listed returns the keys that the help names under some topics.
func listed(topics ...keyhelp.Topic) (names []string) {
	arrows := strings.NewReplacer("↑", "up", "↓", "down", "←", "left", "→", "right")
	for _, section := range keyhelp.Sections(command.All) {
		for _, binding := range section.Keys {
			label := binding.Help().Key
			if section.Topic == keyhelp.Commands {
				_, label, _ = strings.Cut(label, "  ")
			}
			if slices.Contains(topics, section.Topic) {
				names = append(names, strings.Fields(arrows.Replace(label))...)
			}
		}
	}
	return names
}

func TestNoKeyHasTwoMeanings(t *testing.T) {
	for _, topics := range [][]keyhelp.Topic{
		{keyhelp.Commands, keyhelp.Building},
		{keyhelp.Commands, keyhelp.Typing},
		{keyhelp.Commands, keyhelp.Notes},
		{keyhelp.Commands, keyhelp.Importing},
		{keyhelp.Commands, keyhelp.Views, keyhelp.Results, keyhelp.Tables, keyhelp.Pictures, keyhelp.Duplicates},
	} {
		names := listed(topics...)
		for i, name := range names {
			if slices.Contains(names[:i], name) {
				t.Errorf("%s has two meanings among %q", name, topics)
			}
		}
	}
}

// everyKey is each letter, sign and named key, alone and with each modifier.
func everyKey() (all []tea.KeyPressMsg) {
	named := []rune{
		tea.KeyUp, tea.KeyDown, tea.KeyLeft, tea.KeyRight, tea.KeyHome, tea.KeyEnd, tea.KeyPgUp, tea.KeyPgDown,
		tea.KeyEnter, tea.KeyTab, tea.KeyEscape, tea.KeyBackspace, tea.KeyDelete, tea.KeyInsert,
	}
	for code := tea.KeyF1; code <= tea.KeyF12; code++ {
		named = append(named, code)
	}
	for _, code := range named {
		for _, modifier := range []tea.KeyMod{0, tea.ModShift, tea.ModCtrl, tea.ModAlt} {
			all = append(all, tea.KeyPressMsg{Code: code, Mod: modifier})
		}
	}
	for code := ' '; code <= '~'; code++ {
		all = append(all, tea.KeyPressMsg{Code: code, Text: string(code)})
	}
	for code := 'a'; code <= 'z'; code++ {
		all = append(all, tea.KeyPressMsg{Code: code, Mod: tea.ModCtrl}, tea.KeyPressMsg{Code: code, Mod: tea.ModAlt})
	}
	return all
}

func TestAKeyThatTheHelpDoesNotListDoesNothing(t *testing.T) {
	typing := []keyhelp.Topic{keyhelp.Building, keyhelp.Typing}
	results := []keyhelp.Topic{keyhelp.Views, keyhelp.Results, keyhelp.Tables, keyhelp.Pictures}
	driveDragons := func(t *testing.T) *driver { return driveDemo(t) }
	driveRoom := func(t *testing.T) *driver { return openRooms(t)(sessionapi.Person{Name: "ann"}) }
	for _, c := range []struct {
		start  func(*testing.T) *driver
		script string
		topics []keyhelp.Topic
	}{
		{driveStreet, "person⏎likes person⏎‹left›", typing},
		{driveStreet, "person⏎lik ada‹left›‹left›", typing},
		{driveStreet, "‹ctrl+g›", typing},
		{driveStreet, "‹ctrl+t›one⏎two words⏎three‹up›", append(typing, keyhelp.Notes)},
		{driveStreet, "?‹pgdown›", []keyhelp.Topic{keyhelp.Views}},
		{driveStreet, "person⏎likes person⏎‹tab›‹down›e‹down›", results},
		{driveStreet, "person⏎likes person⏎‹tab›c‹down›", results},
		{driveStreet, "person⏎likes person⏎‹tab›b", results},
		{driveStreet, "person⏎likes person⏎‹tab›‹right›", results},
		{driveStreet, "person⏎likes person⏎‹tab›5‹right›", results},
		{driveStreet, "person⏎path horse⏎‹tab›6‹down›", results},
		{driveDragons, whiteHerds + "‹tab›7z", results},
		{driveDragons, "landmark⏎‹tab›8z", results},
		{driveRoom, "guild⏎", typing},
		{driveRoom, "guild⏎‹tab›‹down›", results},
		{driveCopies, "screen names⏎Ann Leeming⏎‹down›", []keyhelp.Topic{keyhelp.Views}},
		{driveCopies, "duplicates⏎⏎=", []keyhelp.Topic{keyhelp.Views, keyhelp.Duplicates}},
	} {
		t.Run(c.script, func(t *testing.T) {
			d, known := c.start(t), listed(append(c.topics, keyhelp.Commands)...)
			d.keys(c.script)
			d.send(tea.KeyPressMsg{Code: tea.KeyF20}) // which takes away any notice
			d.settleCounts()
			before := d.app.View().Content
			for _, press := range everyKey() {
				isText := press.Text != "" && slices.Contains(c.topics, keyhelp.Typing)
				if isText || slices.Contains(known, press.String()) {
					continue
				}
				if d.send(press); d.app.View().Content != before || d.app.results.Busy() || d.app.task.Running() {
					t.Fatalf("%s does something:\n%s", press, d.screen())
				}
			}
		})
	}
}

func TestTheHelpOpensOnWhatIsOnShowAndLeadsBackToIt(t *testing.T) {
	d := driveCopies(t)
	d.keys("duplicates⏎⏎?")
	d.sees(string(keyhelp.Duplicates))
	d.keys("‹esc›")
	d.sees("Duplicates of")
	d.keys("‹ctrl+g›‹f1›‹f1›")
	d.sees(string(keyhelp.Schema))
	d.keys("⏎")
	d.sees("search types and links")
}
