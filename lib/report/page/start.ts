// A page holds a whole run, or a decision alone.
import type { DecisionPayload, Payload } from "../payload.js";
import { drawDecisionPage } from "./decision.js";
import { drawRunPage } from "./main.js";

const payload: Payload | DecisionPayload = JSON.parse(document.getElementById("data")!.textContent);
if ("decision" in payload) drawDecisionPage(payload);
else drawRunPage(payload);
