package expr

import (
	"strings"
	"testing"

	"striate/schema"
)

func TestALongListIsCompiledOnceUnlessItNamesSomething(t *testing.T) {
	items := strings.Repeat(`"a",`, shortestKept)
	first, _ := Compile("{"+items+"'b'}", Scope{})
	if again, _ := Compile("{"+items+"'b'}", Scope{}); first == nil || again != first {
		t.Errorf("it gives %p and then %p", first, again)
	}
	if got := Canonical("{"+items+"'b'}", nil, Scope{}); got != "{"+strings.Repeat("'a',", shortestKept)+"'b'}" {
		t.Errorf("it is spelt %.20s…", got)
	}
	withName := Scope{Properties: []schema.Property{{Number: 1, Name: "b", Type: schema.StringType}}}
	if _, err := Compile("{"+items+"b}", withName); err != nil {
		t.Fatal(err)
	}
	if _, err := Compile("{"+items+"b}", Scope{}); err == nil {
		t.Error("a property of one scope was found in another")
	}
}
