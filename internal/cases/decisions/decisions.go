// Package decisions keeps in a case what people have decided about likely duplicates, and merges the accepted pairs.
package decisions

import (
	"context"
	"errors"
	"slices"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/resolve/merges"
)

const (
	version = 1
	name    = "duplicates"
)

// Read returns a case's decisions, oldest first.
func Read(files casefile.Files) (merges.Decisions, error) {
	file, data := casefile.Decisions.Path(name), files.Get(casefile.Decisions, name)
	_, all, err := casefile.DecodeLines[casefile.Versioned, merges.Decision](file, data, version)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(all, func(d merges.Decision) bool { return d.Type == "" || d.ID1 == "" || d.ID2 == "" }) {
		return nil, casefile.Fault(file, errors.New(`each decision needs a "type", an "id1" and an "id2"`))
	}
	return all, nil
}

// Change is the change that takes some decisions back, and then adds others.
func Change(takeBack []merges.Pair, add []merges.Decision) casefile.Change {
	return func(d *casefile.Draft) error {
		all, err := Read(d.Files)
		if err != nil {
			return err
		}
		data := casefile.EncodeLines(casefile.Versioned{Version: version}, all.Without(takeBack...).With(add...))
		return d.Put(casefile.Decisions, name, data)
	}
}

// Layer merges the pairs that a case has accepted.
func Layer(ctx context.Context, under engine.Source, files casefile.Files) (engine.Source, error) {
	all, err := Read(files)
	if err != nil {
		return nil, err
	}
	return merges.Apply(ctx, under, all)
}
