package ftm

// definition is what version 4.10 of the model says of a schema. Each field lists names between spaces.
// A property is listed only with the schema that brings it in, and any that is not listed is text.
type definition struct {
	extends    string
	from, to   string // the ends, if it stands for a link
	undirected bool
	entities   string // the properties that refer to entities
	reverses   string // those that only mirror another schema's reference, in a nested export
	dates      string
	numbers    string
}

var model = map[string]definition{
	"Address": {
		extends: "Thing", reverses: "things tripsDeparting tripsIncoming", numbers: "latitude longitude",
	},
	"Airplane":   {extends: "Vehicle"},
	"Analyzable": {},
	"Article":    {extends: "Document"},
	"Asset":      {extends: "Thing Value", reverses: "ownershipAsset"},
	"Associate":  {extends: "Interval", from: "person", to: "associate", undirected: true},
	"Audio":      {extends: "Document", numbers: "duration samplingRate"},
	"BankAccount": {
		extends: "Asset", entities: "bank",
		reverses: `contractBankAccount foreignBankAccount paymentBeneficiaryAccount paymentPayerAccount
			rubBankAccount`,
		dates: "balanceDate closingDate maxBalanceDate openingDate", numbers: "balance maxBalance",
	},
	"Call": {extends: "Interval", entities: "caller receiver", numbers: "duration"},
	"CallForTenders": {
		extends: "Interval Thing", entities: "authority onBehalfOf tenderers", reverses: "contractAwards",
		dates: `awardNoticeDate awardingDate clarificationDeadline contractNoticeDate publicationDate
			submissionDeadline`,
		numbers: "maximumNumberOfLots numberOfLots",
	},
	"Company": {extends: "Asset Organization", numbers: "capital"},
	"Contract": {
		extends: "Asset", entities: "authority project",
		reverses: "awards economicActivityContract paymentContract", dates: "contractDate",
	},
	"ContractAward":  {extends: "Interest Value", from: "contract", to: "supplier", entities: "callForTenders"},
	"CourtCase":      {extends: "Thing", reverses: "parties", dates: "closeDate fileDate"},
	"CourtCaseParty": {extends: "Interest", from: "party", to: "case"},
	"CryptoWallet": {
		extends: "Thing Value", entities: "holder", dates: "balanceDate creationDate", numbers: "balance",
	},
	"Debt":         {extends: "Interval Value", from: "debtor", to: "creditor"},
	"Directorship": {extends: "Interest", from: "director", to: "organization"},
	"Document": {
		extends: "Analyzable Thing", entities: "ancestors parent",
		reverses: "mentionedEntities proven provenIntervals relatedEntities",
		dates:    "authoredAt date processedAt publishedAt", numbers: "fileSize",
	},
	"Documentation": {extends: "Interest", from: "document", to: "entity", undirected: true},
	"EconomicActivity": {
		extends:  "Interval",
		entities: "bankAccount bankForeign bankRub contract contractHolder declarant receiver sender transport",
	},
	"Email": {
		extends: "Folder HyperText PlainText", entities: "emitters inReplyToEmail recipients",
		reverses: "responses",
	},
	"Employment":     {extends: "Interest", from: "employee", to: "employer"},
	"Event":          {extends: "Analyzable Interval Thing", entities: "involved organizer"},
	"Family":         {extends: "Interval", from: "person", to: "relative", undirected: true},
	"Folder":         {extends: "Document", reverses: "children descendants"},
	"HyperText":      {extends: "Document"},
	"Identification": {extends: "Interval", entities: "holder"},
	"Image":          {extends: "Document", entities: "pictured"},
	"Interest":       {extends: "Interval"},
	"Interval":       {entities: "proof", dates: "date endDate modifiedAt retrievedAt startDate"},
	"LegalEntity": {
		extends: "Thing", entities: "parent",
		reverses: `agencyClient agentRepresentation callForTenders callsMade callsReceived contractAuthority
			contractAwardSupplier cryptoWallets debtCreditor debtDebtor delegatedCallForTenders
			directorshipDirector economicActivityDeclarant economicActivityHolder economicActivityReceiver
			economicActivitySender emailsReceived emailsSent eventsInvolved eventsOrganized identification
			membershipMember mentionedBy messagesReceived messagesSent operatedVehicles ownedVehicles
			ownershipOwner paymentBeneficiary paymentPayer predecessors projectParticipation securities
			subsidiaries successors taxRolls userAccounts`,
		dates: "dissolutionDate incorporationDate",
	},
	"License":    {extends: "Contract", numbers: "area"},
	"Membership": {extends: "Interest", from: "member", to: "organization"},
	"Mention":    {entities: "document resolved"},
	"Message": {
		extends:  "Folder HyperText Interval PlainText",
		entities: "inReplyToMessage recipientAccount recipients sender senderAccount", reverses: "responses",
	},
	"Note": {extends: "Analyzable Thing", entities: "entity"},
	"Occupancy": {
		extends: "Interval", from: "holder", to: "post",
		dates: "declarationDate electionDate periodEnd periodStart",
	},
	"Organization": {
		extends:  "LegalEntity",
		reverses: "bankAccounts directorshipOrganization employees membershipOrganization positions",
	},
	"Ownership": {extends: "Interest", from: "owner", to: "asset"},
	"Package":   {extends: "Folder"},
	"Page":      {entities: "document", numbers: "index"},
	"Pages":     {extends: "Document", reverses: "pages"},
	"Passport":  {extends: "Identification", dates: "birthDate"},
	"Payment": {
		extends: "Interval Value", from: "payer", to: "beneficiary",
		entities: "beneficiaryAccount contract payerAccount project",
	},
	"Person": {
		extends:  "LegalEntity",
		reverses: "associates associations employers familyPerson familyRelative images positionOccupancies",
		dates:    "birthDate deathDate", numbers: "height weight",
	},
	"PlainText": {extends: "Document"},
	"Position": {
		extends: "Thing", entities: "organization", reverses: "occupancies",
		dates: "dissolutionDate inceptionDate", numbers: "numberOfSeats",
	},
	"Project":            {extends: "Interval Thing Value", reverses: "contracts participants payments"},
	"ProjectParticipant": {extends: "Interest", from: "participant", to: "project"},
	"PublicBody":         {extends: "Organization"},
	"RealEstate": {
		extends: "Asset", entities: "parent", reverses: "subunits", dates: "createDate",
		numbers: "area latitude longitude",
	},
	"Representation": {extends: "Interest", from: "agent", to: "client"},
	"Risk":           {extends: "Interval", entities: "entity", dates: "listingDate", numbers: "duration"},
	"Sanction":       {extends: "Interval", entities: "entity", dates: "listingDate", numbers: "duration"},
	"Security":       {extends: "Asset", entities: "issuer", dates: "issueDate maturityDate"},
	"Similar":        {entities: "candidate match", numbers: "confidenceScore"},
	"Succession":     {extends: "Interest", from: "predecessor", to: "successor"},
	"Table":          {extends: "Document", numbers: "rowCount"},
	"TaxRoll":        {extends: "Interval", entities: "taxee", dates: "birthDate"},
	"Thing": {
		entities: "addressEntity proof riskSource",
		reverses: `candidateSimilars courtCase documentedBy matchSimilars noteEntities risks sanctions
			unknownLinkFrom unknownLinkTo`,
		dates: "createdAt modifiedAt retrievedAt",
	},
	"Trip":        {extends: "Event", entities: "endLocation startLocation vehicle"},
	"UnknownLink": {extends: "Interest", from: "subject", to: "object", undirected: true},
	"UserAccount": {extends: "Thing", entities: "owner", reverses: "messagesReceived messagesSent"},
	"Value":       {numbers: "amount amountEur amountUsd"},
	"Vehicle": {
		extends: "Asset", entities: "operator owner", reverses: "declaredCustoms tripsInvolved",
		dates: "buildDate deregistrationDate registrationDate",
	},
	"Vessel": {
		extends: "Vehicle", dates: "nameChangeDate", numbers: "deadweightTonnage grossRegisteredTonnage tonnage",
	},
	"Video":    {extends: "Document", numbers: "duration"},
	"Workbook": {extends: "Folder"},
}
