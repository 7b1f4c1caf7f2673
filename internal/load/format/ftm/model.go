package ftm

import (
	"slices"
	"strings"

	"striate/internal/load/infer"
)

// ftmEdge is a FollowTheMoney schema that stands for a link.
type ftmEdge struct {
	from, to   string
	undirected bool
}

var ftmEdges = map[string]ftmEdge{
	"Associate":          {"person", "associate", true},
	"ContractAward":      {"contract", "supplier", false},
	"CourtCaseParty":     {"party", "case", false},
	"Debt":               {"debtor", "creditor", false},
	"Directorship":       {"director", "organization", false},
	"Documentation":      {"document", "entity", false},
	"Employment":         {"employee", "employer", false},
	"Family":             {"person", "relative", true},
	"Membership":         {"member", "organization", false},
	"Occupancy":          {"holder", "post", false},
	"Ownership":          {"owner", "asset", false},
	"Payment":            {"payer", "beneficiary", false},
	"ProjectParticipant": {"participant", "project", false},
	"Representation":     {"agent", "client", false},
	"Succession":         {"predecessor", "successor", false},
	"UnknownLink":        {"subject", "object", true},
}

// ftmReferences always refer to an entity, so a value that is no entity's id is a fault.
var ftmReferences = strings.Fields("addressEntity entity holder parent issuer proof")

var ftmParents = map[string][]string{
	"Person": {"LegalEntity"}, "Organization": {"LegalEntity"}, "Company": {"Organization", "Asset"}, "PublicBody": {"Organization"},
	"Vessel": {"Vehicle"}, "Airplane": {"Vehicle"}, "Vehicle": {"Asset"}, "Security": {"Asset"}, "RealEstate": {"Asset"},
	"BankAccount": {"Asset"}, "Passport": {"Identification"}, "LegalEntity": {"Thing"}, "Asset": {"Thing"},
}

func extends(schema, ancestor string) bool {
	return schema == ancestor || slices.ContainsFunc(ftmParents[schema], func(parent string) bool { return extends(parent, ancestor) })
}

var ftmNumbers = strings.Fields("percentage sharesCount sharesValue latitude longitude capital tonnage grossRegisteredTonnage area balance duration fileSize")

// ftmReadings keeps the model's many kinds of identifier from being taken for numbers or dates.
func ftmReadings(property string) infer.Readings {
	switch {
	case strings.HasPrefix(property, "amount") || slices.Contains(ftmNumbers, property):
		return infer.Numbers
	case property == "date" || strings.HasSuffix(property, "Date") || strings.HasSuffix(property, "At"):
		return infer.Dates
	}
	return 0
}
