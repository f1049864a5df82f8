import { testClaims } from "./claims.js";

testClaims(0.02);
