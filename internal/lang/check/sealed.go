package check

// Sealed is what the public pattern.Checked is made of. Only this module can open it, so the report is no promise.
type Sealed struct{ report *Report }

// Seal hides a report: pattern.Checked(check.Seal(r)).
func Seal(r *Report) Sealed { return Sealed{r} }

// Of opens a pattern.Checked. The zero Checked gives nil.
func Of[C ~struct{ report *Report }](c C) *Report { return Sealed(c).report }
