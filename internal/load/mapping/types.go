package mapping

import (
	"errors"
	"fmt"
	"maps"
	"slices"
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

// CheckNames refuses types and directions for properties, as Type.property, or link types that the data lacks.
func (m *Mapping) CheckNames(properties, links []string) error {
	var faults []error
	check := func(chosen, known []string, what string) {
		for _, name := range chosen {
			if !slices.Contains(known, name) {
				faults = append(faults, fmt.Errorf("the mapping names the %s %q, which the data does not have%s",
					what, name, nearmatch.Hint(name, known)))
			}
		}
	}
	check(slices.Sorted(maps.Keys(m.Types)), properties, "property")
	check(slices.Sorted(maps.Keys(m.Directed)), links, "link type")
	check(slices.Sorted(maps.Keys(m.Mutual)), links, "link type")
	return errors.Join(faults...)
}
