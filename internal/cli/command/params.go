package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/parameter"
	"striate/internal/text/safetext"
	"striate/pattern"
)

// Params is the values that a call gives to a pattern's parameters.
type Params []Param

// Param is one NAME=VALUE.
type Param struct{ Name, Text string }

// Bind adds the flag to a command.
func (p *Params) Bind(cmd *cobra.Command) {
	cmd.Flags().Var(p, "param", "give one of the pattern's parameters a value; may be repeated")
}

// Set reads one flag.
func (p *Params) Set(text string) error {
	name, value, found := strings.Cut(text, "=")
	switch {
	case !found || name == "":
		return errors.New("write it as NAME=VALUE")
	case slices.ContainsFunc(*p, func(given Param) bool { return strings.EqualFold(given.Name, name) }):
		return fmt.Errorf("%s is given twice", safetext.Quote(name))
	}
	*p = append(*p, Param{name, value})
	return nil
}

func (p *Params) String() string { return "" }

// Type is what the help calls the flag's value.
func (p *Params) Type() string { return "NAME=VALUE" }

// Apply returns the pattern with the values in place of its defaults. It says on stderr which entity a name stood for.
func (p *Params) Apply(
	ctx context.Context, source engine.Source, given pattern.Pattern, stderr io.Writer,
) (pattern.Pattern, error) {
	if len(*p) == 0 {
		return given, nil
	}
	types := source.Catalog().Schema
	report := check.Check(ast.Of(given), types)
	if err := report.Err(); err != nil {
		return given, err
	}
	// A property that was converted to keep its meaning is warned of only this once.
	again := check.Check(report.Pattern, types)
	for _, problem := range report.Problems {
		if !slices.Contains(again.Problems, problem) {
			Say(stderr, problem.String())
		}
	}
	for _, param := range *p {
		changed, err := param.apply(ctx, source, report, stderr)
		if err != nil {
			return given, fmt.Errorf("--param %s: %w", safetext.Visible(param.Name), err)
		}
		report = check.Check(changed, types)
	}
	// Only now, since one end of a range may pass the other on the way.
	if err := report.Err(); err != nil {
		return given, fmt.Errorf("with these parameters, %w", err)
	}
	return pattern.Pattern(ast.Seal(report.Pattern)), nil
}

func (p Param) apply(
	ctx context.Context, source engine.Source, report *check.Report, stderr io.Writer,
) (*ast.Pattern, error) {
	named, err := parameter.Find(report, p.Name)
	if err != nil {
		return nil, err
	}
	var v parameter.Value
	if first := named.Constants[0]; first.Type != nil {
		v.Value, err = parameter.Parse(named, p.Text)
	} else {
		v, err = p.entity(ctx, source, *first.Element.Type, stderr)
	}
	if err != nil {
		return nil, err
	}
	return parameter.Set(report, named.Constants, v)
}

// entity finds the one that has the text as its id or, failing that, the only one that has it as its whole name.
func (p Param) entity(
	ctx context.Context, source engine.Source, of ast.TypeRef, stderr io.Writer,
) (parameter.Value, error) {
	const mostListed = 5
	if strings.TrimSpace(p.Text) == "" {
		return parameter.Value{}, errors.New("the value is empty")
	}
	t := of.EntityIn(source.Catalog().Schema)
	byID, err := source.Describe(ctx, []engine.Ref{{Type: t.Number, ID: p.Text}})
	if err != nil {
		return parameter.Value{}, err
	}
	if e := byID[0]; e.ID != "" {
		return parameter.Value{EntityID: e.ID, EntityName: e.Name}, nil
	}
	found, err := source.Names(ctx, p.Text, []int{t.Number}, mostListed)
	exact := slices.DeleteFunc(slices.Clone(found), func(f engine.Found) bool { return !f.Exact })
	switch quoted := safetext.Quote(p.Text); {
	case err != nil:
		return parameter.Value{}, err
	case len(exact) == 1:
		Say(stderr, fmt.Sprintf("%s is the %s %s", p.Name, t.Label(), listed(exact)))
		return parameter.Value{EntityID: exact[0].ID, EntityName: exact[0].Name}, nil
	case len(exact) > 1:
		err = fmt.Errorf("more than one %s is called %s, so give an id: %s", t.Label(), quoted, listed(exact))
	case len(found) > 0:
		err = fmt.Errorf("no %s has the id or the name %s; the nearest: %s", t.Label(), quoted, listed(found))
	default:
		err = fmt.Errorf("no %s has the id or the name %s", t.Label(), quoted)
	}
	return parameter.Value{}, err
}

func listed(found []engine.Found) string {
	var all []string
	for _, f := range found {
		all = append(all, fmt.Sprintf("%s (id %s)", safetext.Quote(f.Name), safetext.Quote(f.ID)))
	}
	return strings.Join(all, ", ")
}
