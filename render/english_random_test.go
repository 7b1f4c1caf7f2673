package render

import (
	"testing"

	"striate/internal/lang/check"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
)

func TestRandomPatternsReadInEnglish(t *testing.T) {
	for seed := range uint64(1500) {
		expectGrammar(t, check.Check(random.New(seed).Pattern, village.Schema))
	}
}
