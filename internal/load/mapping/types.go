package mapping

import (
	"fmt"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// TypeNames lists the types that a mapping may give a column. It may also give list(T) or set(T) of most of them.
func TypeNames() []string {
	return strings.Fields("string int float date datetime categorical boolean list set location duration")
}

var namedTypes = map[string]*schema.Type{
	"string": schema.StringType, "int": schema.IntType, "float": schema.FloatType,
	"date": schema.DateType, "datetime": schema.DateTimeType, "duration": schema.DurationType,
	"categorical": {Kind: schema.Categorical}, "boolean": infer.Boolean,
	"list": {Kind: schema.List}, "set": {Kind: schema.Set}, "location": schema.LocationType,
}

// TypeNamed returns nil for no name.
func TypeNamed(name string) (*schema.Type, error) {
	if t := namedTypes[name]; t != nil || name == "" {
		return t, nil
	}
	outer, inner, _ := strings.Cut(strings.TrimSuffix(name, ")"), "(")
	container, item := namedTypes[outer], namedTypes[inner]
	if container != nil && item != nil && container.Kind.IsCollection() && !item.Kind.IsCollection() {
		return schema.Of(container.Kind, item), nil
	}
	names := TypeNames()
	hint := nearmatch.Hint(name, names)
	return nil, fmt.Errorf("the type %q is not one of %s%s", name, strings.Join(names, ", "), hint)
}
