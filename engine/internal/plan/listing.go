package plan

import "slices"

// listingTest is a test that only Plan.Listed makes. A finished plan holds none.
type listingTest struct{ *Test }

func hasListing(body []Factor) bool {
	return slices.ContainsFunc(body, func(f Factor) bool {
		_, isListing := f.(listingTest)
		part, isOptional := f.(*Optional)
		return isListing || isOptional && hasListing(part.Body)
	})
}

func withoutListing(body []Factor) []Factor {
	if !hasListing(body) {
		return slices.Clip(body)
	}
	var kept []Factor
	for _, f := range body {
		switch f := f.(type) {
		case listingTest:
		case *Optional:
			kept = append(kept, f.WithBody(withoutListing(f.Body)))
		default:
			kept = append(kept, f)
		}
	}
	return kept
}

// listingTests returns the tests that only a listing makes. They are taken out of optional parts,
// so that they never decide whether one has a match.
func listingTests(body []Factor) (tests []Factor) {
	for _, f := range body {
		switch f := f.(type) {
		case listingTest:
			tests = append(tests, f.Test)
		case *Optional:
			for _, inner := range listingTests(f.Body) {
				tests = append(tests, &Test{f.At, atLeast(1, not(&IsBound{f.Flag}), inner.(*Test).Cond)})
			}
		}
	}
	return tests
}
