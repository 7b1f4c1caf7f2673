package merges

import (
	"strings"

	"striate/internal/lang/datatype"
	"striate/schema"
)

// The properties that a type gains when some of its entities are merged. They are null for the others.
// A name that the data has taken gets underscores after it.
const (
	IDsProperty     = "merged ids"  // the id of each part, as a list
	SourcesProperty = "merged from" // where each part was read, as a list
	// OtherPrefix starts the name of the set that holds a property's values other than the one that is kept.
	OtherPrefix = "other "
)

// IsIDs reports whether a property lists the ids of a merged entity's parts.
func IsIDs(p schema.Property) bool {
	return strings.TrimRight(p.Name, "_") == IDsProperty &&
		datatype.Same(p.Type, schema.Of(schema.List, schema.StringType))
}
