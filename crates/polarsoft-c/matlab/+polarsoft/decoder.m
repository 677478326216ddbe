function [made, description] = decoder(code, varargin)
%POLARSOFT.DECODER Describe a decoder of a code.
%   DECODER = polarsoft.decoder(CODE) is SO-FSCL with a list of 4, or belief
%   propagation for LDPC.
%
%   DECODER = polarsoft.decoder(CODE, NAME, VALUE, ...) sets the options of one
%   of a result file's "decoders". Some are:
%
%     'kind'             'so-fscl', 'tree-fscl', 'so-scl', 'scan', 'bp' and
%                        others; for hard output 'fscl', 'scl' or 'sc'
%     'list_size'        L
%     'first_list_size'  a short list to try first
%     'math'             'exact', 'hwf', 'min-sum' or 'fixed'
%     'iterations'       for 'scan' and 'bp'
%
%   DECODER = polarsoft.decoder(CODE, JSON) takes them all as text.
%
%   DECODER is a plain struct, which may be copied, saved or sent to workers.
%   Its memory is kept between calls, and serves every equal description.
%   [DECODER, JSON] = polarsoft.decoder(...) also spells out its defaults.
%
%   Example:
%     decoder = polarsoft.decoder(polarsoft.code(128, 64), 'list_size', 8);
%
%   See also polarsoft.code, polarsoft.decode, polarsoft.release.

json = polarsoft.internal.to_json(varargin);
description = polarsoft.internal.polarsoft_mex('decoder', code, json);
made = code;
made.decoder_json = json;
end
