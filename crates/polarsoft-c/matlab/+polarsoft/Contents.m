% polarsoft: soft-output decoding of polar codes.
%
% A frame is a column, and an LLR is ln P(0)/P(1).
%
%   polarsoft.code     - Describe a code
%   polarsoft.encode   - Encode messages
%   polarsoft.decoder  - Describe a decoder of a code
%   polarsoft.decode   - Decode LLRs, with soft output
%   polarsoft.release  - Free the codes and decoders that are kept
