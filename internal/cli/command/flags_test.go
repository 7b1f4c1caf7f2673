package command

import (
	"testing"

	"github.com/spf13/pflag"
)

func TestFlagValues(t *testing.T) {
	const refused = "refused"
	for _, c := range []struct {
		value pflag.Value
		want  map[string]string
	}{
		{new(Bytes), map[string]string{
			"512M": "512M", "4gb": "4G", "1.5GiB": "1536M", "1000": "1000", "2 K": "2K",
			"": refused, "0": refused, "-1G": refused, "1GG": refused, "NaN": refused, "1e30": refused,
		}},
		{new(Duration), map[string]string{"90": "1m30s", "0.5": "500ms", "2h": "2h0m0s", "0": "0", "5m3": refused,
			"-1s": refused, "": refused}},
		{new(Count), map[string]string{"10": "10", "0": refused, "1.5": refused}},
		{new(moment), map[string]string{
			"1012-01-01T00:00:00": "1012-01-01T00:00:00", "2024-05-31 14:30": "2024-05-31T14:30:00",
			"2024-05-31":                "2024-05-31T00:00:00",
			"2024-05-31T14:30:00+02:00": "2024-05-31T14:30:00", "2024-02-30": refused, "01/02/2024": refused,
		}},
	} {
		for text, want := range c.want {
			got := refused
			if c.value.Set(text) == nil {
				got = c.value.String()
			}
			if got != want {
				t.Errorf("%s %q: got %s, want %s", c.value.Type(), text, got, want)
			}
		}
	}
}
