package netlist

import "strings"

// A role is what the reader does with a dot card.
type role int

const (
	unknownCard     role = iota
	fileCard             // names a file to read
	definitionCard       // defines a name, or says which cards count
	settingCard          // must be known before any element is read
	circuitCard          // is read in order with the elements
	requestCard          // asks for a result, and is read once the circuit is known
	idleCard             // changes nothing in a linear circuit
	analysisCard         // asks for an analysis that is not made
	unsupportedCard      // would change the answer
)

// keywords lists the cards of each role, in the order of the roles.
func keywords() [9]string {
	return [...]string{
		fileCard: " .include .inc .incl .lib .library ",
		definitionCard: " .param .params .parameter .parameters .global_param .func .function .model .subckt .macro" +
			" .global .if .elseif .elif .else .endif ",
		settingCard: " .tran .tr tran .ac .op .temp .options .option .opt .opts .preprocess .title ",
		circuitCard: " .ic .dcvolt .initcond .nodeset ",
		requestCard: " .print .plot .probe .probe64 .graph print plot .meas .measure .step *@expect ",
		idleCard: " .end .ends .eom .endl .backanno .save .width .watch .csparam .protect .unprotect .prot .unprot" +
			" .autoconverge .distribution .text .savebias .wave .result .output .objective .lprint .biaschk .dout .stim" +
			" .extract .defwave .setsoa .printfile .plotfile ",
		analysisCard: " .dc .noise .tf .sens .four .fourier .fft .pz .disto .hb .lin .net .sp .pss .mc .wcase" +
			" .sampling .embeddedsampling .pce .mor .fra .dcmatch .acmatch .lstb .sample ",
		unsupportedCard: " .alter .del .connect .loadbias .loadstate .load .stimulus .stmlib .machine .ferret ",
	}
}

func roleOf(keyword string) role {
	padded := " " + keyword + " "
	for r, list := range keywords() {
		if keyword != "" && strings.Contains(list, padded) {
			return role(r)
		}
	}
	return unknownCard
}

// isListed reports whether a word is in a list that has a space before and after each word.
func isListed(list, word string) bool {
	return word != "" && strings.Contains(list, " "+word+" ")
}

func unknownKeyword(c *card) error {
	lists := keywords()
	known := strings.Fields(strings.Join(lists[:], ""))
	return place{card: c}.errorf("unknown card %s%s", clip(c.keyword), suggest(c.keyword, known))
}
