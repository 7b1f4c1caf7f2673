package measures

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/cases/casefile"
	"striate/schema"
)

const version = 1

// head is the first line of a measure's file.
type head struct {
	casefile.Versioned
	Spec
	Graph string `json:"graph"` // the checksum of the graph that the values are of
	About string `json:"about"`
	Whole bool   `json:"whole,omitempty"` // the values are of type int
}

type item struct {
	attach.Key
	Value float64 `json:"value"`
}

// Put returns the change that keeps a measure which was taken of a source.
func (m Measure) Put(ctx context.Context, of engine.Source) (casefile.Change, error) {
	checksum, err := of.Checksum(ctx)
	if err != nil {
		return nil, err
	}
	a, s := m.Attachment, of.Catalog().Schema
	items := make([]item, len(a.Refs))
	for i, ref := range a.Refs {
		items[i] = item{attach.KeyOf(s, ref), a.Values[i].Float()}
	}
	slices.SortFunc(items, func(a, b item) int { return a.Compare(b.Key) })
	h := head{casefile.Versioned{Version: version}, m.Spec, checksum, a.About, a.Type.Kind == schema.Int}
	data := casefile.EncodeLines(h, items)
	return func(d *casefile.Draft) error { return d.Put(casefile.Measures, a.Name, data) }, nil
}

// headOf reads no more than a file's first line.
func headOf(files casefile.Files, name string) (head, error) {
	line, _, _ := bytes.Cut(bytes.TrimSpace(files.Get(casefile.Measures, name)), []byte("\n"))
	file := casefile.Measures.Path(name)
	h, _, err := casefile.DecodeLines[head, item](file, append([]byte{}, line...), version)
	if err != nil {
		return h, err
	}
	if err = h.Check(); err == nil && h.Name() != name {
		err = fmt.Errorf("it holds %q, and must have that name", h.Name())
	}
	return h, casefile.Fault(file, err)
}

// Check is that of the spec, and not of the version.
func (h head) Check() error { return h.Spec.Check() }

func attachmentIn(files casefile.Files, name string, s *schema.Schema) (*engine.Attachment, error) {
	file, data := casefile.Measures.Path(name), files.Get(casefile.Measures, name)
	h, items, err := casefile.DecodeLines[head, item](file, data, version)
	a := &engine.Attachment{Name: name, About: h.About, Type: schema.FloatType, Types: []int{}}
	if h.Whole {
		a.Type = schema.IntType
	}
	for _, it := range items {
		ref := it.Ref(s)
		a.Refs, a.Values = append(a.Refs, ref), append(a.Values, valueOf(a.Type, it.Value))
		if !slices.Contains(a.Types, ref.Type) {
			a.Types = append(a.Types, ref.Type)
		}
	}
	return a, err
}

// Layer adds a case's measures to a source. One that was taken of other data is taken again. If it cannot be,
// it is left out with a warning, so that a pattern which reads it fails.
func Layer(ctx context.Context, under engine.Source, files casefile.Files) (engine.Source, error) {
	heads, checksum, err := headsOf(ctx, under, files)
	if err != nil {
		return nil, err
	}
	source := under
	for _, h := range heads {
		var a *engine.Attachment
		if h.Graph == checksum {
			if a, err = attachmentIn(files, h.Name(), under.Catalog().Schema); err != nil {
				return nil, err
			}
		} else if a, err = h.takeAgain(ctx, source); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			warning := fmt.Sprintf("the measure %q is left out, since it cannot be taken of the new data: %v",
				h.Name(), err)
			source, err = attach.Add(ctx, source, nil, []string{warning})
		} else {
			a.Display = h.shortName(heads, under.Catalog().Schema)
			source, err = attach.Add(ctx, source, []*engine.Attachment{a}, nil)
		}
		if err != nil {
			return nil, err
		}
	}
	return source, nil
}

// headsOf lists the measures of the graph before those of answers, whose questions may read them. If there are any,
// it also returns the source's checksum.
func headsOf(ctx context.Context, source engine.Source, files casefile.Files) (_ []head, checksum string, err error) {
	var ofGraph, ofAnswers []head
	for _, name := range files.Names(casefile.Measures) {
		switch h, err := headOf(files, name); {
		case err != nil:
			return nil, "", err
		case h.Question == nil:
			ofGraph = append(ofGraph, h)
		default:
			ofAnswers = append(ofAnswers, h)
		}
	}
	if len(ofGraph)+len(ofAnswers) > 0 {
		checksum, err = source.Checksum(ctx)
	}
	return append(ofGraph, ofAnswers...), checksum, err
}

func (h head) takeAgain(ctx context.Context, source engine.Source) (*engine.Attachment, error) {
	m, err := Take(ctx, source, h.Spec, engine.Options{}, nil)
	if err != nil {
		return nil, err
	}
	m.Attachment.Name = h.Name() // though the new data may spell a type otherwise
	return m.Attachment, nil
}

// shortName is the kind of measure, unless that could mean another measure or a property of the data.
func (h head) shortName(all []head, s *schema.Schema) string {
	isRival := func(other head) bool { return other.Kind == h.Kind && other.Name() != h.Name() }
	hasIt := func(t *schema.EntityType) bool { return schema.PropertyNamed(t.Properties, string(h.Kind)) >= 0 }
	if slices.ContainsFunc(all, isRival) || slices.ContainsFunc(s.EntityTypes, hasIt) {
		return ""
	}
	return string(h.Kind)
}

// Renew returns the change that stores the measures which Layer had to take again, so that it need not next time.
// The source is one that shows them.
func Renew(ctx context.Context, source engine.Source) casefile.Change {
	return func(d *casefile.Draft) error {
		heads, checksum, err := headsOf(ctx, source, d.Files)
		for _, h := range heads {
			i := slices.IndexFunc(source.Catalog().Attached, func(a engine.Attached) bool { return a.Name == h.Name() })
			if h.Graph == checksum || i < 0 || err != nil {
				continue
			}
			var put casefile.Change
			m := Measure{h.Spec, source.Catalog().Attached[i].Attachment}
			if put, err = m.Put(ctx, source); err == nil {
				err = put(d)
			}
		}
		return err
	}
}
