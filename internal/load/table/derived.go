package table

// WithColumn returns the table with one more column, whose cells are made from the others in their row.
// The function may be called from any goroutine.
func (t *Table) WithColumn(heading string, cellOf func(cell func(column int) string) string) *Table {
	with := t.Extended([]string{heading}, func(row []string, add func(...string)) (int, string) {
		add(cellOf(func(column int) string { return row[column] }))
		return 0, ""
	})
	with.Sample = make([][]string, len(t.Sample))
	for i, row := range t.Sample {
		row = padded(row, len(t.Header))[:len(t.Header)]
		with.Sample[i] = append(row, cellOf(func(column int) string { return row[column] }))
	}
	with.withHeader = func(header []string) *Table {
		return t.WithHeader(header[:min(len(header), len(t.Header))]).WithColumn(heading, cellOf)
	}
	return with
}
