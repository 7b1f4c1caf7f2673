// Package moves lists every move of the palette, and says where each applies.
//
// To add a move, write a function in one of the packages below that adds its candidates to a menu,
// and give it a line in rules or slotRules.
package moves

import (
	"striate/builder/internal/choices"
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/aggregates"
	"striate/builder/internal/moves/branches"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/moves/links"
	"striate/builder/internal/moves/parameters"
	"striate/builder/internal/moves/paths"
	"striate/builder/internal/moves/values"
	"striate/internal/lang/ast"
)

// rule offers one sort of move about the element that it finds from the cursor, if it finds one.
type rule struct {
	about finder
	offer func(*menu.Menu, *ast.Element)
}

// rules lists every move. Of two offers that are equally likely, that of the earlier rule comes first.
func rules() []rule {
	return []rule{
		{setTest, entities.OtherSet},
		{unlessOfSet(at(constrainable...)), values.ReplaceConstraint},
		{at(append(constrainable, ast.Path)...), values.DropConstraint},
		{unlessOfSet(at(constrainable...)), values.Unknowns},
		{unlessOfSet(at(constrainable...)), values.Operators},
		{at(ast.EExpr, ast.RExpr, ast.A3, ast.M3, ast.R1), values.Rewrite},
		{at(ast.EExpr, ast.RExpr, ast.Quant, ast.HQuant), branches.Wrap},
		{at(ast.Quant, ast.HQuant), branches.Unwrap},

		{cursor, additions},

		{either(entity, at(ast.Rel)), values.InTime},
		{either(entity, at(ast.Rel)), values.TimeRange},
		{entity, entities.Identities},
		{entity, entities.Unpair},
		{entity, entities.Hide},
		{entity, entities.ChangeType},
		{entity, entities.Pin},
		{at(ast.Typed, ast.Untyped), entities.ByID},
		{entity, entities.Exclude},
		{at(ast.Untyped), entities.TypeLimits},
		{at(ast.Untyped), entities.Narrow},
		{at(ast.Untyped), entities.TypeTags},
		{entity, links.Before},
		{entity, paths.Terminals},
		{incomingRelationship, under(values.IncomingProperties)},
		{incomingRelationship, under(values.Formula)},

		{link, links.Wrappers},
		{relationship, links.Directions},
		{path, paths.Length},
		{path, paths.OnlyThrough},
		{path, paths.NeverThrough},
		{path, paths.Via},
		{path, paths.AllTheWay},
		{path, paths.CountAlong},
		{path, paths.Switches},
		{at(ast.Path), paths.AddRow},
		{at(ast.PathSeg), paths.EditRow},
		{untypedRelationship, entities.TypeLimits},
		{untypedRelationship, entities.TypeTags},
		{link, links.Replace},

		{at(append(ranks, ast.A1, ast.A2, ast.A3)...), aggregates.Regroup},
		{at(ranks...), aggregates.Rerank},
		{at(ast.M1, ast.M2, ast.M3), aggregates.RankOthers},
		{at(ast.A1, ast.M1), aggregates.Recount},
		{at(ast.A3), aggregates.OtherSummaries},

		{combiner, branches.Split},
		{either(at(ast.Rel, ast.Path), firstEntity), branches.Wrap},
		{branch, branches.Move},
		{branch, branches.Copy},
		{either(branch, firstEntity, at(ast.RExpr), aggregator), branches.Shift},
		{at(ast.Quant), branches.Optional},
		{nearestQuantifier, branches.Requantify},
		{cursor, branches.Delete},
		{entity, branches.DeleteFirst},
		{cursor, branches.DeleteFaulty},

		{aggregable, aggregates.Counts},
		{aggregable, aggregates.Summaries},
		{aggregable, aggregates.Typed},
		{aggregable, links.ZeroCount},
		{aggregable, aggregates.Ranks},
		{soundBeyondStart, parameters.Names},
		{sound, choices.Switches},
		{sound, alternatives},
		{soundBeyondStart, entities.Also},
		{sound, otherEntities},
	}
}

// slotRule offers one sort of thing to add, in a slot whose owner it suits.
type slotRule struct {
	suits func(owner ast.Kind) bool
	offer func(*menu.Menu, draft.Slot)
}

// slotRules lists all that can be added to an entity, a link or the start. It also serves "or…".
var slotRules = []slotRule{
	{ast.Kind.IsEntity, links.Follow},
	{ast.Kind.IsEntity, links.Missing},
	{ast.Kind.IsEntity, links.WrongWay},
	{ast.Kind.IsEntity, links.ToTag},
	{ast.Kind.IsEntity, links.Back},
	{ast.Kind.IsEntity, links.ToName},
	{ast.Kind.IsEntity, links.ToSet},
	{ast.Kind.IsEntity, links.WithCount},
	{ast.Kind.IsEntity, links.ToValue},
	{ast.Kind.IsEntity, paths.Within},
	{ast.Kind.IsEntity, paths.Shortest},
	{ast.Kind.IsEntity, entities.InSets},
	{hasProperties, values.Properties},
	{ast.Kind.IsEntity, values.SameValues},
	{ast.Kind.IsEntity, values.MissingProperties},
	{isStart, entities.Start},
	{anyOwner, values.Formula},
}
