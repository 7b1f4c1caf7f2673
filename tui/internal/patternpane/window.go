package patternpane

import "image"

// followMargin is how many columns beside an element are kept in view, to show what it is joined to.
const followMargin = 6

// follow moves a window as little as will show an element's cells, which may be none.
func follow(window, element image.Rectangle) image.Rectangle {
	if element.Empty() {
		return window
	}
	margin := min(followMargin, max(window.Dx()-element.Dx(), 0)/2)
	return window.Add(image.Pt(
		shift(window.Min.X, window.Max.X, element.Min.X-margin, element.Max.X+margin),
		shift(window.Min.Y, window.Max.Y, element.Min.Y, element.Max.Y)))
}

// shift is how far a span must move to hold another or, if it cannot, the start of it.
func shift(low, high, wantLow, wantHigh int) int { return min(max(wantHigh-high, 0), wantLow-low) }

// clamp moves a window back onto a diagram of that size.
func clamp(window image.Rectangle, size image.Point) image.Rectangle {
	last := size.Sub(window.Size())
	corner := image.Pt(max(min(window.Min.X, last.X), 0), max(min(window.Min.Y, last.Y), 0))
	return window.Add(corner.Sub(window.Min))
}
