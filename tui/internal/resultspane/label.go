package resultspane

import (
	"maps"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/network"
	"striate/internal/answer/sheet"
	"striate/internal/cases/notes"
	"striate/internal/lang/datatype"
	"striate/schema"
)

// label is the property whose value the pictures show after each name. It outlasts an answer. The zero label is none.
type label struct {
	property string // its name, in any type that has it
	about    string // what it is, and for a measure how it was got
}

// marks is what stands after each name: the label's value, and any verdict.
// Measures are rounded as suits a sheet. An export has none, and keeps every digit.
func (l label) marks(n *network.Network, of *sheet.Sheet, verdicts *notes.Index) map[engine.Ref]string {
	marks, measures := map[engine.Ref]string{}, map[engine.Ref]float64{}
	var bounds []float64
	known := of != nil
	if known {
		bounds, known = of.Bounds()
	}
	for _, e := range n.Entities {
		properties := n.Schema.Entity(e.Type).Properties
		i := slices.IndexFunc(properties, func(p schema.Property) bool { return p.Name == l.property })
		if i < 0 || i >= len(e.Properties) || e.Properties[i].IsNull() {
			continue
		}
		if known && properties[i].Attached != "" && properties[i].Type.Kind == schema.Float {
			measures[e.Ref] = e.Properties[i].Float()
		} else if set, isSet := datatype.SetOf(properties[i]); !isSet {
			marks[e.Ref] = cell.Grouped(properties[i].Type, e.Properties[i])
		} else if e.Properties[i].Whole() != 0 {
			marks[e.Ref] = set
		}
	}
	decimals := cell.Decimals(slices.Collect(maps.Values(measures)), bounds)
	for ref, v := range measures {
		marks[ref] = cell.Fixed(v, decimals)
	}
	for ref, verdict := range verdicts.Marks() {
		marks[ref] = strings.TrimSpace(marks[ref] + " " + verdict)
	}
	return marks
}

func labelOf(p schema.Property) label {
	about := "After a name: " + p.Label()
	if p.Units != "" {
		about += " in " + p.Units
	}
	if p.Attached != "" {
		about += " (" + p.Attached + ")"
	}
	return label{p.Name, about + "."}
}

// in returns the label as a schema now has it, since a measure may have been made again in another way.
func (l label) in(s *schema.Schema) label {
	for _, t := range s.EntityTypes {
		if i := slices.IndexFunc(t.Properties, func(p schema.Property) bool { return p.Name == l.property }); i >= 0 {
			return labelOf(t.Properties[i])
		}
	}
	return label{}
}

// chooseLabel offers the properties of the network's entities, with measures and sets first.
func (m *Model) chooseLabel() Event {
	n := m.pictures.state.Network
	pick := func(l label) func() Event {
		return func() Event {
			m.label = l
			m.redraw()
			return nil
		}
	}
	var attached, own []option
	seen := map[string]bool{}
	for i, e := range n.Entities {
		if i > 0 && e.Type == n.Entities[i-1].Type {
			continue
		}
		for _, p := range n.Schema.Entity(e.Type).Properties {
			switch {
			case seen[p.Name]:
			case p.Attached != "":
				attached = append(attached, option{p.Label(), p.Attached, pick(labelOf(p))})
			default:
				own = append(own, option{p.Label(), p.Type.String(), pick(labelOf(p))})
			}
			seen[p.Name] = true
		}
	}
	options := slices.Concat(attached, own, []option{{words: "nothing", pick: pick(label{})}})
	m.overlay = &picker{name: "Show after each name", verb: "choose", options: options}
	return nil
}
