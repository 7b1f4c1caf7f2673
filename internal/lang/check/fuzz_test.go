package check_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/oracle"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
)

// damage bends a pattern once for every three bytes.
func damage(p *ast.Pattern, how []byte) {
	for ; len(how) >= 3; how = how[3:] {
		e, n := &p.Elements[int(how[1])%len(p.Elements)], int(how[2])
		other := p.Elements[n%len(p.Elements)]
		switch how[0] % 10 {
		case 0:
			e.Kind = ast.Kinds[n%len(ast.Kinds)]
		case 1:
			e.Next = append(e.Next, other.ID)
		case 2:
			e.Chained = append(e.Chained, other.ID)
		case 3:
			e.Next = []ast.ID{other.ID}
		case 4:
			e.Wrapper = ast.Wrappers[n%len(ast.Wrappers)]
		case 5:
			e.Tag, e.Left = other.Tag, other.Tag
		case 6:
			e.ValueTag, e.TypeTag = other.ValueTag, other.TypeTag
		case 7:
			e.Expr, e.Con = other.Expr, other.Con
		case 8:
			e.Next, e.Chained = nil, nil
		default:
			e.Type, e.Types, e.TypeTags = other.Type, other.Types, other.TypeTags
		}
	}
}

var tinyVillage = village.Graph(
	"p1 age=1 marks=[1]; h1 age=2; p1 knows p1 n=1; p1 likes p1; p1 owns h1 n=2; h1 likes h1; _ saw h1; p1 trades g1",
)

// acceptedMeansRunnable holds the checker to its promise: whatever it accepts can be respelled and matched.
func acceptedMeansRunnable(t *testing.T, p *ast.Pattern) {
	t.Helper()
	defer func() {
		if problem := recover(); problem != nil {
			t.Fatalf("%v in %s", problem, notation.WriteJSON(p))
		}
	}()
	r := check.Check(p, village.Schema)
	again := check.Check(check.Check(r.Canonical(), village.Schema).Named(), village.Schema)
	if !r.Valid() {
		return
	}
	if err := again.Err(); err != nil {
		t.Fatalf("%s became invalid: %v", notation.Format(p), err)
	}
	if _, err := oracle.Match(
		tinyVillage,
		r,
		oracle.Options{Effort: 2000},
	); err != nil &&
		!errors.Is(err, oracle.ErrTooLarge) {
		t.Fatal(err)
	}
}

func TestDamagedPatternsAreRefusedOrStillRun(t *testing.T) {
	noise := rand.NewChaCha8([32]byte{})
	for seed := range uint64(300) {
		sound := random.New(seed).Pattern
		for round := range 20 {
			p, how := sound.Clone(), make([]byte, 3+round%3*3)
			_, _ = noise.Read(how)
			damage(p, how)
			acceptedMeansRunnable(t, p)
		}
	}
}

func FuzzCheck(f *testing.F) {
	for text := range refusals(f) {
		f.Add(text, []byte{})
	}
	for _, text := range faultless {
		f.Add(text, []byte{1, 3, 2})
	}
	f.Fuzz(func(t *testing.T, text string, how []byte) {
		if p, err := notation.Parse(text); err == nil {
			damage(p, how)
			acceptedMeansRunnable(t, p)
		}
	})
}
