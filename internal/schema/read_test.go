package schema_test

import (
	"os"
	"testing"

	"striate/internal/schema"
	"striate/internal/testkit"
)

func TestTheAuthorsAndTheConformanceSchemasLoad(t *testing.T) {
	for _, path := range []string{"v1/dragons-schema.json", "conformance/graphs/dense-1/schema.json"} {
		data, err := os.ReadFile(testkit.Shared(t, path))
		if err != nil {
			t.Fatal(err)
		}
		s, err := schema.Read(data)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		if color := s.EntityNamed("horse").Properties[1].Type; color != s.DataTypeNamed("color") {
			t.Errorf("%s: a horse's color is a %s", path, color)
		}
		if df := s.Relationship(1).Properties[0].Type; !df.IsFrame() || !df.Same(schema.DateFrameType) {
			t.Errorf("%s: %s is not the built-in frame", path, df)
		}
	}
}
