package resultspane

import "striate/schema"

// Attached lists the properties on show that are not part of the data, such as network measures.
func (m *Model) Attached() []schema.Property {
	if !m.isCurrent() {
		return nil
	}
	return m.grid.Attached()
}
