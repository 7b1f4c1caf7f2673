package plan

// listingTest is a test that only Plan.Listed makes. A finished plan holds none.
type listingTest struct{ *Test }

func withoutListing(body []Factor) []Factor {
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
