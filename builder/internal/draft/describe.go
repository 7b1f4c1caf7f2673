package draft

import (
	"cmp"
	"fmt"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

var kindWords = map[ast.Kind]string{
	ast.Start: "the start", ast.Comb: "the combiner", ast.HComb: "the combiner", ast.PathSeg: "the path pattern",
}

// Describe names an element in a few words.
func (b *Base) Describe(e *ast.Element) string {
	if set, in, ok := b.Report.Elements[e.ID].SetTest(); ok {
		return words.InSet(set, in)
	}
	switch {
	case e.Kind.IsEntity():
		return e.Tag + " " + b.typeWords(e)
	case e.Kind.IsLink():
		text := b.LinkWords(e)
		if right := b.Tree.Right(e.ID); right != nil {
			text += " " + b.Describe(right)
		}
		return text
	case e.Kind == ast.Quant || e.Kind == ast.HQuant:
		return QuantifierWords(e.Quantifier)
	case e.Kind.IsRank():
		return RankWords(e.K, e.Op)
	case e.Kind.HasValueTag():
		return strings.TrimSpace(b.ValueWords(e) + " " + b.constraintWords(e))
	}
	return cmp.Or(kindWords[e.Kind], fmt.Sprint("element ", e.ID))
}

func (b *Base) typeWords(e *ast.Element) string {
	switch {
	case e.Kind == ast.Concrete:
		return cmp.Or(e.EntityName, e.EntityID)
	case e.Type == nil:
		return Anything
	}
	if t := b.Schema.Entity(e.Type.Number); t != nil && e.Type.Name == "" {
		return t.Label()
	}
	return words.UnknownType(*e.Type)
}

// Plural is what several of an entity are called.
func (b *Base) Plural(e *ast.Element) string {
	if types := b.TypesOf(e); e.Type != nil && len(types) == 1 {
		return words.Plural(words.EntityNoun(b.Schema.Entity(types[0])))
	}
	return "entities"
}
