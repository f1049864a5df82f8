import { testClaims } from "./claims.js";

testClaims(1);
