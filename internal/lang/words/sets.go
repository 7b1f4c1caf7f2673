package words

// InSet says the test of a named set: "in suspects", "not in cleared".
func InSet(name string, in bool) string {
	if in {
		return "in " + name
	}
	return "not in " + name
}
