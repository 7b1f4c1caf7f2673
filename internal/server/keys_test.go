package server

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"striate/internal/sessionapi"
)

// publicKey is 32 zero bytes, to which nobody holds a private half.
const publicKey = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"

func TestKeysFile(t *testing.T) {
	ann, reader := sessionapi.Person{Name: "Ann Lee"}, sessionapi.Person{Name: "Ann Lee", ReadOnly: true}
	for _, c := range []struct {
		file    string
		want    grant
		refusal string
	}{
		{file: "# the team\r\n\r\n  KEY Ann Lee  \r\n", want: grant{person: ann}},
		{file: "KEY Ann Lee\rKEY Ann Lee", want: grant{person: ann}},
		{file: "read-only KEY Ann Lee", want: grant{person: reader}},
		{file: "no-port-forwarding,READ-ONLY,no-X11-forwarding KEY Ann Lee", want: grant{person: reader}},
		{file: "restrict KEY Ann Lee", want: grant{ann, true}},
		{file: "restrict,pty KEY Ann Lee", want: grant{person: ann}},
		{file: "KEY Ann\x1b[2J", want: grant{person: sessionapi.Person{Name: `Ann\x1b[2J`}}},
		{file: `from="example.invalid" KEY Ann`,
			refusal: "line 1: the key of Ann is refused: Striate cannot honour the option from"},
		{file: `command="a, b",read-only KEY Ann`, refusal: "option command"},
		{file: `expiry-time="20200101" KEY Ann`, refusal: "option expiry-time"},
		{file: "cert-authority KEY Ann", refusal: "option cert-authority"},
		{file: "read-onyl KEY Ann", refusal: "option read-onyl"},
		{file: "read-only KEY Ann\nKEY Ann",
			refusal: "line 2: the key of Ann is refused: it is also listed on other terms"},
		{file: "verify-required KEY Ann\nKEY Ann", refusal: "line 2"},
		{file: "\nssh-ed25519 AAAA Ann", refusal: "line 2: this is not a public key"},
	} {
		grants, refusals := parseKeys([]byte(strings.ReplaceAll(c.file, "KEY", publicKey)))
		var got grant
		for _, got = range grants {
			got.person.Key = ""
		}
		said := fmt.Sprint(errors.Join(refusals...))
		if got != c.want || !strings.Contains(said, c.refusal) || (c.refusal == "") != (refusals == nil) {
			t.Errorf("%q: got %+v and %s", c.file, got, said)
		}
	}
}

func FuzzKeys(f *testing.F) {
	f.Add(`read-only,from="a" ` + publicKey + " Ann\n" + publicKey)
	f.Fuzz(func(t *testing.T, file string) {
		grants, _ := parseKeys([]byte(file))
		for fingerprint, g := range grants {
			if fingerprint == "" || g.person.Name == "" || strings.ContainsAny(g.person.Name, "\x1b\r\n") {
				t.Errorf("got %+v", g)
			}
		}
	})
}
