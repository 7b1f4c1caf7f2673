package renderapi

import (
	"image/color"

	"striate/internal/answer/outline"
	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
)

// TagColor returns the colour of the box of a tag, such as "A" or "{1}", or nil in a theme without colour.
func TagColor(p pattern.Checked, tag string, theme scene.Theme) color.Color {
	palette := theme.Brush().Palette
	if palette == nil {
		return nil
	}
	return palette.Color(scene.RoleOf(kindOfTag(check.Of(p), tag)))
}

func kindOfTag(report *check.Report, tag string) ast.Kind {
	for n, value := range report.Values {
		if outline.ValueLabel(n) == tag && len(value.DefinedBy) > 0 {
			return report.Pattern.Element(value.DefinedBy[0]).Kind
		}
	}
	for _, e := range report.Pattern.Elements {
		if e.Kind.IsEntity() && e.Tag == tag {
			return e.Kind
		}
	}
	return ast.Typed
}
