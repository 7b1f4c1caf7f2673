package terminal

import (
	"testing"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"
)

// Messages returns a script of keys, as Bytes reads it, as a model would receive it.
func Messages(tb testing.TB, script string) []tea.Msg {
	tb.Helper()
	var decoder uv.EventDecoder
	var msgs []tea.Msg
	for input := []byte(Bytes(tb, script)); len(input) > 0; {
		n, event := decoder.Decode(input)
		press, ok := event.(uv.KeyPressEvent)
		if !ok {
			tb.Fatalf("%q does not start with a key", input)
		}
		msgs, input = append(msgs, tea.KeyPressMsg(press)), input[n:]
	}
	return msgs
}
